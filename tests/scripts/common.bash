# shellcheck shell=bash disable=SC2034
# What the script tests share. Source it with the build folder as $1: the test then runs in an empty
# folder, on lavapipe, away from the user's layers and settings.
set -euo pipefail

build=$(cd "$1" && pwd)
source_folder=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
vkscope=$build/bin/vkscope
scratch=$(readlink -f "$(mktemp -d)")
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

unset "${!VK_@}" "${!VKSCOPE_@}" DISPLAY WAYLAND_DISPLAY
export XDG_{CONFIG_HOME,CONFIG_DIRS,DATA_HOME,DATA_DIRS,RUNTIME_DIR}="$scratch"
VK_DRIVER_FILES=$(printf '%s:' /usr/share/vulkan/icd.d/lvp_icd*.json)
export VK_DRIVER_FILES

fail() {
    echo "line ${BASH_LINENO[-2]}: $*"
    tail -n 40 "$scratch/out" "$scratch/err" 2>/dev/null
    exit 1
}

# expect_status STATUS COMMAND... leaves the command's output in the files out and err.
expect_status() {
    local wanted=$1 status=0
    shift
    timeout 120 "$@" >"$scratch/out" 2>"$scratch/err" || status=$?
    ((status == wanted)) || fail "status $status, not $wanted, from: $*"
}

expect_text() {
    grep -qF -- "$2" "$1" || fail "$1 lacks: $2"
}

expect_same() {
    [[ $1 == "$2" ]] || fail "expected '$2', got '$1'"
}

# Programs built elsewhere cannot load a layer that needs a sanitizer's runtime.
skip_if_sanitized() {
    if grep -q '^VKSCOPE_SANITIZE:STRING=.' "$build/CMakeCache.txt"; then
        exit 77
    fi
}

expect_no_text() {
    ! grep -qF -- "$2" "$1" || fail "$1 has: $2"
}

# Copies one of the system's layers, given as KIND_layer.d/FILE, into a data folder of its own,
# ./NAME. Skips the test if that layer is not installed.
borrow_layer() {
    local name=$1 manifest=/usr/share/vulkan/$2
    [[ -f $manifest ]] || exit 77
    install -D -m 644 "$manifest" "$scratch/$name/vulkan/$2"
}

# The rules of a report's errors, on one line. It removes the report.
take_error_rules() {
    jq -rs 'map(select(.event == "error" or .class == "safety") | .rule) | join(" ")' "$1"
    rm "$1"
}
