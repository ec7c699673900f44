"""Runs the speed benchmarks that are named, or all of them."""

import subprocess
import sys

ALL = ("field", "small", "start", "plans", "yen", "shapes", "scaling", "latency", "stream")

if __name__ == "__main__":
    for name in sys.argv[1:] or ALL:
        print(f"\n## {name}\n", flush=True)
        subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True)
