#!/usr/bin/env bash
# Runs tests on an emulated 64-bit ARM processor, with Debian's arm64 Python and the aarch64 wheels.
# It needs Debian and its qemu-user-static, but not root: everything is unpacked into .dev/arm.
set -euo pipefail
cd "$(dirname "$0")/.."
arm=$PWD/.dev/arm
if ! command -v qemu-aarch64-static >/dev/null; then
  echo "This needs an emulator: sudo apt install qemu-user-static" >&2
  exit 1
fi

if ! cmp -s tools/requirements/dev.txt "$arm/installed.txt"; then
  rm -rf "$arm"
  mkdir -p "$arm"/apt/{lists,archives}/partial "$arm/root"
  touch "$arm/apt/status" .dev/COLCON_IGNORE
  apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Debug::NoLocking=1
    -o "Dir::State=$arm/apt" -o "Dir::State::status=$arm/apt/status" -o "Dir::Cache=$arm/apt")
  "${apt[@]}" update
  "${apt[@]}" install --download-only --no-install-recommends python3 libstdc++6
  for package in "$arm"/apt/archives/*.deb; do dpkg-deb --extract "$package" "$arm/root"; done
  [[ -e $arm/root/lib ]] || ln -s usr/lib "$arm/root/lib"
  # With -0, Python takes this script for itself, and so starts its children through it.
  cat >"$arm/python" <<END
#!/bin/sh
export PYTHONHOME="$arm/root/usr" PYTHONPATH="$arm/site" NUMBA_CACHE_DIR="\${NUMBA_CACHE_DIR-$arm/kernels}"
exec qemu-aarch64-static -cpu cortex-a72 -L "$arm/root" -0 "$arm/python" "$arm/root/usr/bin/python3" "\$@"
END
  chmod +x "$arm/python"
  version=$("$arm/python" -c 'import sysconfig; print(sysconfig.get_python_version())')
  # Fiona has no aarch64 wheel, and these tests do not need it. rasterio has one from 1.4 on.
  grep -E '^[a-z]' tools/requirements/dev.txt | sed -E -e 's/ *\\$//' -e '/^(fiona|ruff|mypy)==/d' \
    -e 's/^rasterio==1\.3[.0-9]*/rasterio==1.4.4/' >"$arm/wheels.txt"
  python3 -m pip install --quiet --no-deps --only-binary :all: --python-version "$version" \
    --platform=manylinux{2014,_2_27,_2_28}_aarch64 --target "$arm/site" -r "$arm/wheels.txt"
  cp tools/requirements/dev.txt "$arm/installed.txt"
fi
"$arm/python" -m pytest -q "$@"
