# shellcheck shell=bash
# Shared by the other scripts. Everything here writes to standard error only.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cores=$(getconf _NPROCESSORS_ONLN)

# CMake reads this when it sets up a folder. ccache fails where it cannot write its cache.
if cache=$(ccache --get-config cache_dir 2>/dev/null) && mkdir -p "$cache" 2>/dev/null &&
  [[ -w $cache ]]; then
  export CMAKE_CXX_COMPILER_LAUNCHER=${CMAKE_CXX_COMPILER_LAUNCHER-ccache}
fi

# install_packages JOB...: installs what packages.txt lists for these jobs and the machine lacks.
install_packages() {
  local job packages package wanted=() missing=() sudo=()
  while read -r job packages; do
    [[ " $* " == *" $job "* ]] || continue
    for package in $packages; do wanted+=("$package"); done
  done <"$root/scripts/packages.txt"

  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "Not a Debian system. Install your equivalents of: ${wanted[*]}" >&2
    return
  fi
  for package in "${wanted[@]}"; do
    dpkg-query -W -f='${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  echo "Installing Debian packages: ${missing[*]}" >&2
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "That needs root. Ask for: apt-get install ${missing[*]}" >&2
      exit 2
    fi
    sudo=(sudo)
  fi
  "${sudo[@]}" apt-get update -qq >&2 || echo "Going on with the package lists at hand." >&2
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 || exit 2
}

# configure_project DIR [CMAKE ARGUMENT...]: warnings are errors in CI only.
configure_project() {
  local folder=$1 generator=() werror=OFF
  shift
  if [[ ! -f $folder/CMakeCache.txt ]] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
  [[ -z ${FDVERIFY_CI:-} ]] || werror=ON
  cmake -S "$root" -B "$folder" "${generator[@]}" --log-level=WARNING \
    -DCMAKE_CXX_COMPILER_LAUNCHER="${CMAKE_CXX_COMPILER_LAUNCHER:-}" \
    -DFDVERIFY_WERROR=$werror "$@" >&2 || exit 2
}

# build_project DIR [CMAKE ARGUMENT...]: builds everything, or only $targets if that is set.
build_project() {
  configure_project "$@"
  # shellcheck disable=SC2086 # a list of words
  cmake --build "$1" --parallel "$cores" ${targets:+--target $targets} >&2 || exit 2
}
