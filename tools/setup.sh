#!/usr/bin/env bash
# Builds the development environment in .dev: Python packages, ROS 2 if none is sourced, and this
# package. Each step runs again only when its inputs have changed.
set -eo pipefail
cd "$(dirname "$0")/.."
dev=$PWD/.dev
venv=$dev/venv
python=${PYTHON:-python3}
mkdir -p "$dev"
touch "$dev/COLCON_IGNORE"

changed() { [[ "$(cat "$dev/$1.stamp" 2>/dev/null)" != "$2" ]]; }

underlay=
IFS=: read -ra prefixes <<<"${AMENT_PREFIX_PATH:-}"
for prefix in "${prefixes[@]}"; do
  if [[ -f $prefix/setup.bash && -d $prefix/share/rclpy ]]; then underlay=$prefix; fi
done

requirements=(-r tools/requirements/dev.txt)
options=(--system-site-packages)
if [[ -z $underlay ]]; then
  if [[ $(uname -sm) != "Linux x86_64" ]]; then
    echo "ROS 2 wheels exist for x86-64 Linux only. Install ROS 2 Jazzy and source it first." >&2
    exit 1
  fi
  requirements+=(-r tools/requirements/ros.txt)
  options=()
fi
if ! command -v c++ >/dev/null; then
  echo "The messages need a C++ compiler: sudo apt install build-essential python3-dev python3-venv" >&2
  exit 1
fi

packages=$({ echo "$dev $underlay"; cat tools/requirements/{dev,ros}.txt; } | sha256sum)
if changed packages "$packages"; then
  echo "Installing Python packages into .dev (a minute or two)"
  # A shell that has sourced .dev/setup.bash would otherwise run the Python that is about to go.
  python=$("$python" -c 'import sys; print(sys._base_executable)')
  rm -rf "$venv" "$dev/build" "$dev/install" "$dev"/*.stamp
  env -u PYTHONPATH "$python" -m venv "${options[@]}" "$venv"
  env -u PYTHONPATH "$venv/bin/pip" install --quiet --require-hashes --no-deps "${requirements[@]}"
  if [[ -z $underlay ]]; then
    # The message wheels name their builder's include folders, and CMake stops if they are absent.
    numpy=$("$venv/bin/python" -c 'import numpy; print(numpy.get_include())')
    headers=$("$venv/bin/python" -c 'import sysconfig; print(sysconfig.get_path("include"))')
    sed -i -E -e "s#/opt/python/[^;\"]*/numpy/_?core/include#$numpy#g" \
      -e "s#/opt/python/[^;\"]*/include/python3[.0-9]*#$headers#g" "$venv"/share/*/cmake/*Export.cmake
  fi
  echo "$packages" >"$dev/packages.stamp"
fi

{
  if [[ -n $underlay ]]; then
    printf 'source %q\n' "$underlay/setup.bash"
  else
    for name in AMENT_PREFIX_PATH CMAKE_PREFIX_PATH; do
      printf 'export %s=%q${%s:+:$%s}\n' "$name" "$venv" "$name" "$name"
    done
    echo 'export ROS_VERSION=2 ROS_DISTRO=jazzy ROS_PYTHON_VERSION=3'
  fi
  printf 'source %q\n' "$venv/bin/activate"
} >"$dev/underlay.bash"

sources=$({ cat CMakeLists.txt package.xml msg/*; find config examples launch scripts tacitsar_ros \
  -type f -not -path '*/__pycache__/*' | sort; } | sha256sum)
if changed build "$sources"; then
  echo "Building tacitsar_ros"
  (
    source "$dev/underlay.bash"
    rm -rf "$dev/install"
    python3 -m colcon --log-base "$dev/log" build --paths . --symlink-install \
      --build-base "$dev/build" --install-base "$dev/install" \
      --cmake-args -Wno-dev "-DPython3_EXECUTABLE=$venv/bin/python3"
  )
  echo "$sources" >"$dev/build.stamp"
fi
printf 'source %q\n' "$dev/underlay.bash" "$dev/install/local_setup.bash" >"$dev/setup.bash"

kernels=$({ echo "$packages"; find tacitsar_ros/core -name '*.py' | sort | xargs cat; } | sha256sum)
if changed kernels "$kernels"; then
  (source "$dev/setup.bash" && tacitsar compile)
  echo "$kernels" >"$dev/kernels.stamp"
fi
