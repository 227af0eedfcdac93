# shellcheck shell=bash
# Configures and builds the checkout $root in $build, installing packages only if CMake fails.
build=$(realpath -m -- "${ACNS_BUILD:-${root:?}/build}")
# shellcheck source=jobs/lib/debian.sh
. "$root/jobs/lib/debian.sh"
# shellcheck source=jobs/lib/machine.sh
. "$root/jobs/lib/machine.sh"

try_configure() {
    cmake -S "$root" -B "$build" "$@" >"$build/configure.log" 2>&1
}

# A cache remembers failed searches, and the place that a checkout was moved from.
configure_afresh() {
    rm -rf "$build/CMakeCache.txt" "$build/CMakeFiles"
    try_configure "$@"
}

# configure "GROUP..." [CMAKE OPTION...]
configure() {
    local groups
    read -ra groups <<<"$1"
    shift
    mkdir -p "$build"
    if { [ -f "$build/CMakeCache.txt" ] && try_configure "$@"; } || configure_afresh "$@" ||
        { install_missing "${groups[@]}" && configure_afresh "$@"; }; then
        return 0
    fi
    cat "$build/configure.log" >&2
    return 1
}

# compile [OPTION OF cmake --build...]. Only the compiler's warnings and errors are shown.
compile() {
    echo "Building in $build" >&2
    cmake --build "$build" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(physical_cores)}" "$@" >/dev/null
}
