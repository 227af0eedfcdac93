# shellcheck shell=bash
# Installs groups of jobs/packages.txt with apt. The caller sets $root to the checkout.

# missing_packages GROUP...
missing_packages() {
    local group package
    for group; do
        for package in $(sed -n "s/^$group //p" "${root:?}/jobs/packages.txt" | xargs); do
            [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
                echo "$package"
        done
    done
}

apt_get() {
    local as_root=()
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive NEEDRESTART_MODE=l \
        apt-get -qq -y -o DPkg::Lock::Timeout=300 -o Dpkg::Use-Pty=0 "$@" </dev/null >&2
}

# install_missing GROUP...
install_missing() {
    local packages
    mapfile -t packages < <(missing_packages "$@" | sort -u)
    [ ${#packages[@]} -gt 0 ] || return 0
    if ! command -v apt-get >/dev/null || { [ "$(id -u)" != 0 ] && ! command -v sudo >/dev/null; }; then
        echo "Cannot install without apt-get and root or sudo. Debian's names for what is needed:" \
            "${packages[*]}. See docs/install.md." >&2
        return 1
    fi
    echo "Installing ${packages[*]}" >&2
    # One unreachable source fails the update, though the others may have all we need.
    apt_get update || true
    apt_get install --no-install-recommends --no-remove "${packages[@]}"
}
