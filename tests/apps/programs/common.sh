# shellcheck shell=bash
# What the scripts in this folder share. docs/real-apps.md says what such a script must do.
set -euo pipefail

inputs=$(dirname "${BASH_SOURCE[0]}")/../inputs

use_zink() {
    export MESA_LOADER_DRIVER_OVERRIDE=zink GALLIUM_DRIVER=zink LIBGL_ALWAYS_SOFTWARE=1
}

# Twelve frames through these filters, side by side in one picture.
filter_video() {
    ffmpeg -nostdin -v warning -init_hw_device vulkan=vk -filter_hw_device vk -f lavfi \
        -i testsrc2=d=0.48:s=320x240 -vf "$1,tile=4x3" -update 1 frames.ppm
}

# SDL's tests read the pixels back and judge them, so their verdicts are the output. What the window
# shows varies from run to run.
test_sdl_renderer() {
    unset TEST_FRAME_HASHES
    /usr/libexec/installed-tests/SDL3/testautomation --renderer "$1" --filter Render \
        --audio dummy --seed VKSCOPE >log 2>&1 || (($? == 1))
    cat log >&2
    grep -oE ">>> Test '.*" log | sed 's/\x1b\[[0-9;]*m//g' | sort | tee verdicts
    grep -q Passed verdicts
}

# A piglit test reads its pixels or results back and judges them. One that skips counts as failed.
run_piglit() {
    local folders=(/usr/lib/*/piglit)
    use_zink
    export PIGLIT_SOURCE_DIR=${folders[0]} PIGLIT_PLATFORM=glx
    echo "$*"
    (cd "$PIGLIT_SOURCE_DIR" && "bin/$1" "${@:2}" -auto -fbo) | tee -a log | grep '"result": "pass"'
}

run_direct3d() {
    export WINEPREFIX=$TEST_TOOLS/wine WINEDEBUG=-all
    # The next run must not find this one's server, with this one's environment.
    trap 'wineserver --wait' EXIT
    WINEDLLOVERRIDES="mscoree,mshtml=;d3d11,dxgi=$1" wine "$TEST_TOOLS/direct3d/scene.exe" \
        <"$inputs/direct3d.hlsl"
}
