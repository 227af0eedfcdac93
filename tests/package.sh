#!/bin/bash
# Installs a clone of the last commit to a prefix and as a .deb, deletes the clone, and uses both
# as the user nobody. Needs root, and removes the package again.
set -euo pipefail
root=$(dirname -- "$(dirname -- "$(readlink -f -- "$0")")")
# shellcheck source=jobs/lib/build.sh
. "$root/jobs/lib/build.sh"
# shellcheck source=tests/lib/checks.sh
. "$root/tests/lib/checks.sh"

need_root
if dpkg-query -W -f '${db:Status-Status}' acns-mc 2>/dev/null | grep -qx installed; then
    echo "The package acns-mc is installed, and this test would replace it." >&2
    exit 2
fi
install_missing build run package
keep_mpi_on_loopback
unset ACNS_BUILD ACNS_RESULTS ACNS_PYTHON

scratch=$(mktemp -d)
installed=
finish() {
    local status=$?
    [ $status = 0 ] || tail -n 40 "$scratch/log" >&2
    [ -z "$installed" ] || dpkg --purge acns-mc >/dev/null
    rm -rf "$scratch"
}
trap finish EXIT
cd "$scratch"
clone="$scratch/my clone"
prefix="$scratch/my prefix"

# Any call of these two leaves a mark.
mkdir traps
for tool in apt-get sudo; do
    printf '#!/bin/sh\ntouch "%s/called-apt"\nexit 1\n' "$scratch" >traps/$tool
    chmod +x traps/$tool
done
git clone -q --bare "file://$root" origin.git
touch log
chown -R nobody: .
search=$scratch/traps:/usr/bin:/bin

as_user() {
    setpriv --reuid=nobody --regid=nogroup --clear-groups \
        env HOME="$scratch" TMPDIR="$scratch" PATH="$search" "$@" 2>>"$scratch/log"
}

quietly() {
    as_user "$@" >>"$scratch/log"
}

enter_empty_folder() {
    as_user mkdir "$scratch/$1"
    cd "$scratch/$1"
}

example_is_right() {
    as_user "$1" -steps 4 -samples 8 -output example.h5 -overwrite | grep '^row ' >printed.txt &&
        /usr/bin/python3 -c 'import h5py
for row, mse in enumerate(h5py.File("example.h5")["table/mse"]):
    print(f"row {row}: mse {mse:.17g}")' | diff - printed.txt
}

# use_installation NAME PREFIX
use_installation() {
    local case flags
    enter_empty_folder "$1"
    check "$1: acns-mc is on the PATH" test "$(as_user sh -c 'command -v acns-mc')" = "$2/bin/acns-mc"
    check "$1: the main job runs" quietly mpirun -n 2 acns-mc
    check "$1: its samples are those of the checkout" same_samples paper.h5 "$scratch/checkout.h5"
    check "$1: acns-report runs" quietly acns-report paper.h5
    check "$1: the report has its figure" test -s paper-report/convergence.pdf
    for case in "${cases[@]}"; do
        check "$1: ${case##*/} finds its mesh" \
            quietly acns-mc "$2/share/acns-mc/jobs/cases/${case##*/}" -check
    done
    check "$1: the manual is there" test -s "$2/share/doc/acns-mc/docs/options.md"

    as_user cp -r "$scratch/example" .
    quietly cmake -S example -B example/build -DCMAKE_PREFIX_PATH="$2"
    quietly cmake --build example/build
    check "$1: a program links through CMake" example_is_right example/build/example
    flags=$(PKG_CONFIG_PATH=$2/lib/pkgconfig pkg-config --cflags --libs acns)
    quietly xargs cc example/example.c -o example/plain <<<"$flags"
    check "$1: a program links through pkg-config" example_is_right example/plain
}

quietly git clone "file://$scratch/origin.git" "$clone"
cases=("$clone"/jobs/cases/*.yaml)
as_user cp -r "$clone/tests/package/example" .
# A copy of muParser stands for a library that a module provides, at build time only.
mkdir module
cp -P "$(pkg-config --variable=libdir muparser)"/libmuparser.so* module
enter_empty_folder elsewhere
check "table.sh runs from another folder" quietly LIBRARY_PATH="$scratch/module" "$clone/jobs/table.sh"
check "it writes a report" test -s "$clone/results/paper-report/index.html"
check "a second run prints the table" grep -q k/epsilon <<<"$(as_user "$clone/jobs/table.sh")"
check "it solves nothing" grep -q 'nothing is solved' "$scratch/log"
check "it leaves the checkout clean" test -z "$(as_user git -C "$clone" status --porcelain)"
check "it calls neither apt-get nor sudo" test ! -e "$scratch/called-apt"
check "the build is optimised" grep -qx CMAKE_BUILD_TYPE:STRING=Release "$clone/build/CMakeCache.txt"
cp "$clone/results/paper.h5" "$scratch/checkout.h5"

quietly cmake --build "$clone/build" --parallel "$(physical_cores)"
quietly cmake --install "$clone/build" --prefix "$prefix"
check "the installed command finds a module's library" \
    grep -q "$scratch/module/libmuparser" <<<"$(ldd "$prefix/bin/acns-mc")"
rm -r "$scratch/module"
quietly cmake -S "$clone" -B "$clone/build" -DACNS_MODULE_FOLDERS= -U muparser_LIBRARY
quietly cmake --build "$clone/build" --parallel "$(physical_cores)"
quietly cpack --config "$clone/build/CPackConfig.cmake" -B "$scratch/deb"
rm -rf "$clone" "$scratch/origin.git"

search=$prefix/bin:/usr/bin:/bin
use_installation prefix "$prefix"
rm -rf "$prefix"

for need in libpetsc-real libhdf5-openmpi libmuparser openmpi-bin python3-h5py; do
    check "the .deb depends on $need" grep -q "$need" <<<"$(dpkg-deb -f "$scratch"/deb/*.deb Depends)"
done
installed=1
apt_get install --no-install-recommends "$scratch"/deb/*.deb 2>>"$scratch/log"
search=/usr/bin:/bin
use_installation package /usr

summarize
