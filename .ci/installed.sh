# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash
# shellcheck disable=SC2154 # .ci/run sets tanner_build.
# The stages of .ci/run that install gr-tanner, and use it away from the checkout.

# Sends a file through the command, Python, a flowgraph and the C examples. The environment must
# already lead to the installation in PREFIX.
use_installation() (
    local prefix=$1 work link
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    cd "$work" || exit
    export HOME=$work
    local examples=$prefix/share/gnuradio/examples/tanner

    tanner doctor
    /usr/bin/python3 -c 'import random; open("sent", "wb").write(random.Random(1).randbytes(20000))'
    tanner encode cc-tanner-1/2 --packed sent | tanner decode cc-tanner-1/2 --packed --input bits | cmp - sent
    /usr/bin/python3 -c '
from gnuradio import tanner
bits = [1, 0, 0] * 108
assert list(tanner.decode("wifi-648-1/2", tanner.encode("wifi-648-1/2", bits) - 0.5).bits) == bits'
    grcc "$examples/stream_link.grc" "$examples/modem_link.grc" >/dev/null
    cmp "$examples/packet_tx_soapy.grc" "$examples/radio_transmitter.grc"
    for link in stream_link modem_link; do
        /usr/bin/python3 $link.py --input-file sent --output-file $link.out
        cmp sent $link.out
    done

    local flags
    read -ra flags < <(pkg-config --cflags --libs tanner)
    cc -Wall -Werror "$examples/round_trip.c" "${flags[@]}" -Wl,-rpath,"$(pkg-config --variable=libdir tanner)"
    ./a.out | grep whole
    read -ra flags < <(pkg-config --cflags --libs tanner-radio)
    cc -Wall -Werror "$examples/modem.c" "${flags[@]}" -Wl,-rpath,"$(pkg-config --variable=libdir tanner)"
    ./a.out | grep Hello
    if ldd a.out | grep gnuradio; then exit 1; fi
    cat >CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.18)
project(user C CXX)
find_package(tanner 1.0 REQUIRED COMPONENTS blocks)
add_executable(user $examples/round_trip.c)
target_link_libraries(user tanner::tanner tanner::radio tanner::design tanner::blocks)
END
    cmake -B build -DCMAKE_PREFIX_PATH="$prefix" --log-level=ERROR >/dev/null
    cmake --build build >/dev/null
    build/user | grep whole
)

# Installs BUILD, uses it as the manual says, and uninstalls it.
use_own_prefix() (
    local build=$1 prefix=$2
    cmake --install "$build" --prefix "$prefix" >/dev/null
    PYTHONPATH=$(dirname "$(find "$prefix" -path '*-packages/gnuradio' -prune)")
    PKG_CONFIG_PATH=$(find "$prefix" -name pkgconfig)
    export PATH=$prefix/bin:$PATH GRC_BLOCKS_PATH=$prefix/share/gnuradio/grc/blocks PYTHONPATH PKG_CONFIG_PATH
    use_installation "$prefix"
    cmake --build "$build" --target uninstall
    if find "$prefix" ! -type d | grep .; then exit 1; fi
)

stage_install() {
    build
    use_own_prefix "$tanner_build" "$PWD/build/ci/prefix"
}

fresh_clone() {
    rm -rf "$1"
    git clone -q "file://$PWD" "$1"
}

stage_from_git() {
    local clone=$PWD/build/ci/from-git
    fresh_clone "$clone"
    cmake -S "$clone" -B "$clone/build" -DCMAKE_INSTALL_PREFIX="$clone/radio" -DENABLE_TESTING=OFF
    cmake --build "$clone/build" --parallel "$(nproc)"
    use_own_prefix "$clone/build" "$clone/radio"
}

# This one changes the system, and needs root.
stage_packages() {
    local folder=$PWD/build/ci/packages
    install_packages debhelper dh-python
    rm -rf "$folder"
    fresh_clone "$folder/gr-tanner"
    (cd "$folder/gr-tanner" && dpkg-buildpackage --build=binary --no-sign)
    dpkg --install "$folder"/*.deb
    use_installation /usr
    dpkg --purge gr-tanner libtanner-dev libtanner1 gr-tanner-dbgsym libtanner1-dbgsym
    ! compgen -G '/usr/lib/python3*/dist-packages/gnuradio/tanner'
}

# That build of Qwt is for Qt 5. Later ones are for Qt 6, and make GNU Radio's own plots abort.
stage_conda() {
    local environment=${TANNER_CONDA_PREFIX:-$PWD/build/ci/conda-environment}
    [[ -d $environment ]] || micromamba create -y -p "$environment" -c conda-forge \
        gnuradio=3.10.12 qwt=6.3.0=h7c222af_0 gxx_linux-64=14 pybind11 libboost-devel pkg-config \
        cppunit glpk libsndfile matplotlib-base pyqtgraph scipy zlib
    local inside=(micromamba run -p "$environment")
    "${inside[@]}" cmake -B build/ci/conda -G Ninja -DCMAKE_PREFIX_PATH="$environment" \
        -DCMAKE_INSTALL_PREFIX="$environment" -DENABLE_MPI=OFF -DENABLE_ITPP=OFF
    "${inside[@]}" cmake --build build/ci/conda
    "${inside[@]}" ctest --test-dir build/ci/conda --output-on-failure --parallel "$(nproc)"
}
