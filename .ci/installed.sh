# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash
# shellcheck disable=SC2154 # .ci/run sets tanner_build.
# The stages of .ci/run that install gr-tanner, and use it away from the checkout.

# Sends a file through the command, Python, flowgraphs and the C examples. The environment must
# already lead to the installation in PREFIX, which PYTHON can import.
use_installation() (
    local prefix=$1 python=${2:-/usr/bin/python3} work link
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    cd "$work" || exit
    export HOME=$work
    local examples=$prefix/share/gnuradio/examples/tanner

    [[ $(command -v tanner) -ef $prefix/bin/tanner ]]
    tanner doctor
    "$python" -c 'import random; open("sent", "wb").write(random.Random(1).randbytes(20000))'
    tanner send sent -o signal.cs16
    tanner receive signal.cs16 -o received
    cmp sent received
    tanner encode cc-tanner-1/2 --packed sent | tanner decode cc-tanner-1/2 --packed --input bits | cmp - sent
    "$python" - "$prefix" <<END
import sys
from pathlib import Path
from gnuradio import tanner
assert Path(sys.argv[1]).resolve() in Path(tanner.__file__).resolve().parents, tanner.__file__
data = Path("sent").read_bytes()[:1000]
assert [(packet.ok, packet.data) for packet in tanner.receive(tanner.transmit(data))] == [(True, data)]
bits = [byte & 1 for byte in data[:324]]
assert list(tanner.decode("wifi-648-1/2", tanner.encode("wifi-648-1/2", bits) - 0.5).bits) == bits
END
    grcc "$examples/stream_link.grc" "$examples/modem_link.grc" >/dev/null
    cmp "$examples/packet_tx_soapy.grc" "$examples/radio_transmitter.grc"
    for link in stream_link modem_link; do
        "$python" $link.py --input-file sent --output-file $link.out
        cmp sent $link.out
    done

    [[ -f $prefix/share/gnuradio/manifests/tanner/MANIFEST-$(tanner --version | cut -d' ' -f2).yml ]]
    zgrep -qF 'tanner link loopback' "$prefix"/share/man/man1/tanner.1*
    # shellcheck source=apps/manual/completion.bash
    source "$prefix/share/bash-completion/completions/tanner"
    COMP_LINE='tanner rec' COMP_POINT=10 _tanner tanner rec
    [[ ${COMPREPLY[*]} == receive ]]

    local flags
    read -ra flags < <(pkg-config --cflags --libs tanner)
    "${CC:-cc}" -Wall -Werror "$examples/round_trip.c" "${flags[@]}" -Wl,-rpath,"$(pkg-config --variable=libdir tanner)"
    ./a.out | grep whole
    read -ra flags < <(pkg-config --cflags --libs tanner-radio)
    "${CC:-cc}" -Wall -Werror "$examples/modem.c" "${flags[@]}" -Wl,-rpath,"$(pkg-config --variable=libdir tanner)"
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
    cmake -S "$clone" -B "$clone/build" -DCMAKE_INSTALL_PREFIX="$clone/radio" -DENABLE_TESTING=OFF \
        -DENABLE_WERROR=ON
    cmake --build "$clone/build" --parallel "$(nproc)"
    use_own_prefix "$clone/build" "$clone/radio"
}

# This one changes the system, and needs root. It removes the packages again even if it fails.
stage_packages() {
    local folder=$PWD/build/ci/packages
    install_packages debhelper dh-python
    rm -rf "$folder"
    fresh_clone "$folder/gr-tanner"
    (cd "$folder/gr-tanner" && dpkg-buildpackage --build=binary --no-sign)
    (
        trap 'dpkg --purge gr-tanner libtanner-dev libtanner1' EXIT
        dpkg --install "$folder"/{gr-tanner,libtanner-dev,libtanner1}_*.deb
        use_installation /usr
    )
    if compgen -G '/usr/lib/python3*/dist-packages/gnuradio/tanner'; then exit 1; fi
}

# Builds the recipe, and uses the package in a new environment. The build also runs the test suite
# against conda-forge's GNU Radio, unless TANNER_TEST_SUITE is 0.
stage_conda() {
    local folder=$PWD/build/ci/conda channels=(--override-channels -c conda-forge)
    local builder=${TANNER_CONDA_PREFIX:-$PWD/build/ci/conda-builder} environment=$folder/environment
    [[ -d $builder ]] || micromamba create -qy -p "$builder" "${channels[@]}" conda-build
    rm -rf "$folder"
    fresh_clone "$folder/gr-tanner"
    # ccache needs the same paths on each run, and must not mind that the compiler is newly installed.
    CCACHE_COMPILERCHECK=content TANNER_TEST_SUITE=${TANNER_TEST_SUITE:-1} \
        TANNER_SHARED_DIR=${TANNER_SHARED_DIR:-$PWD/../shared} \
        micromamba run -p "$builder" conda-build "$folder/gr-tanner/.conda/recipe" "${channels[@]}" \
        --croot "$folder/root" --no-build-id --output-folder "$folder/packages" \
        --variants '{python: ["3.10"], gnuradio_core: ["3.10.12"]}'
    micromamba create -qy -p "$environment" -c "$folder/packages" "${channels[@]}" \
        gnuradio-tanner gnuradio-grc gxx_linux-64 libboost-devel pkg-config
    # shellcheck disable=SC2016 # The inner shell expands these.
    micromamba run -p "$environment" bash -euo pipefail -c \
        'source .ci/installed.sh; use_installation "$CONDA_PREFIX" python'
}
