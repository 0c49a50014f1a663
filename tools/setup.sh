# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash
# The set-up that the scripts share; source it from bash. Messages go to standard error.
#
#   TANNER_BUILD_DIR     where to build; by default, build/ in the checkout
#   TANNER_CMAKE_FLAGS   more arguments for cmake, separated by spaces

tanner_root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
tanner_build=${TANNER_BUILD_DIR:-$tanner_root/build}
[[ $tanner_build == /* ]] || tanner_build=$PWD/$tanner_build

tanner_packages=(
    build-essential cmake ninja-build pkg-config
    gnuradio gnuradio-dev # These bring VOLK, pybind11, Python and NumPy.
    libboost-dev libboost-program-options-dev libcppunit-dev
    libfftw3-dev libglpk-dev zlib1g-dev libsndfile1-dev
    python3-matplotlib python3-scipy
    gir1.2-gtk-3.0 # GNU Radio Companion needs it, and Debian's gnuradio leaves it out.
)

say() {
    printf '%s\n' "$*" >&2
}

# nproc counts only the cores that this process may use, but not every system has it.
count_cores() {
    nproc 2>/dev/null || getconf _NPROCESSORS_ONLN
}

is_installed() {
    [[ $(dpkg-query --show --showformat='${db:Status-Status} ' "$1" 2>/dev/null) =~ (^| )installed ]]
}

# Installs whichever are missing of gr-tanner's Debian packages and of those given as arguments.
# shellcheck disable=SC2120
install_packages() {
    local package missing=() as_root=()
    if ! command -v apt-get >/dev/null; then
        say "There is no apt-get here, so nothing is installed; docs/install.md lists what is needed."
        return
    fi
    for package in "${tanner_packages[@]}" "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0

    say "These Debian packages are missing, and will now be installed: ${missing[*]}"
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            say "That needs root, and there is no sudo. As root, run: apt-get install ${missing[*]}"
            return 1
        fi
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update >&2 &&
        "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
            apt-get install --yes --no-install-recommends "${missing[@]}" >&2
}

# Configures, and builds the given targets or else everything.
# shellcheck disable=SC2120
build() {
    local flags
    read -ra flags <<<"--log-level=WARNING ${TANNER_CMAKE_FLAGS:-}"
    # As a variable, the generator applies to a new build directory only.
    if command -v ninja >/dev/null; then
        local -x CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}
    fi
    say "Building in $tanner_build"
    cmake -S "$tanner_root" -B "$tanner_build" "${flags[@]}" >&2 &&
        cmake --build "$tanner_build" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(count_cores)}" \
            --target "${@:-all}" >&2
}
