# What the other scripts share. They source it; it is not run.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# FreeCAD and the python3-* packages belong to Debian's own Python, whatever is first on PATH.
debian_python=/usr/bin/python3

freecad_packages=(freecad python3-numpy libgl1-mesa-dri fonts-dejavu-core)
test_packages=("${freecad_packages[@]}" occt-misc xvfb xauth python3-pytest python3-pil)

fail() {
    echo "$(basename "$0"): $*" >&2
    exit 1
}

as_root() {
    if [ "$(id -u)" = 0 ]; then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        fail "this needs root, and sudo is not installed: $*"
    fi
}

# Installs those of the Debian packages named that are missing.
install_packages() {
    command -v apt-get >/dev/null || fail "this needs Debian or Ubuntu, for apt-get."
    local package missing=() log
    for package in "$@"; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
            missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    echo "Installing ${missing[*]}"
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 -q -y)
    log=$(mktemp)
    # One source that cannot be reached fails the update, though Debian's own may have answered.
    as_root "${apt[@]}" update >"$log" 2>&1 || true
    as_root "${apt[@]}" install --no-install-recommends "${missing[@]}" >>"$log" 2>&1 </dev/null ||
        { tail -n 30 "$log" >&2; fail "could not install ${missing[*]}."; }
    rm -f "$log"
}
