"""What can go wrong with a planner's disk."""

import resource
import signal
from contextlib import contextmanager

DAMAGES = "garbled", "mistyped", "cut", "deleted"


@contextmanager
def no_file_grows_beyond(size):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    handler = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)


def spoil(path, how):
    """Damage a log at its last decision, and the tick that led to it."""
    lines = path.read_bytes().splitlines(keepends=True)
    decisions = [number for number, line in enumerate(lines) if b'"record":"decision"' in line]
    at = max(decisions, default=len(lines) - 1)
    lines[at - 1 :] = {
        "garbled": [lines[at - 1], b"\0" * 40 + b"\n", *lines[at + 1 :]],
        "mistyped": [lines[at - 1], lines[at].replace(b'"showing":', b'"showing":[],"x":')],
        "cut": [lines[at - 1][:30]],
        "deleted": lines[at + 1 :],
    }[how]
    path.write_bytes(b"".join(lines))
