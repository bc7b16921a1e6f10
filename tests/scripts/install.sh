#!/usr/bin/env bash
# An installed tree works after a move, by each way of switching the layer on, and only then.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"
skip_if_sanitized

expect_status 0 cmake --install "$build" --prefix "$scratch/first" --strip
prefix="$scratch/moved tree"
mv first "$prefix"
# The manual is copied as it is, and its examples name build folders.
if grep -rlF --exclude='*.md' -e "$build" -e "$scratch/first" "$prefix"; then
    fail "these files name the build folder or the old prefix"
fi

# expect_listed COUNT [VARIABLE=VALUE]... [COMMAND...] runs vulkaninfo after the arguments.
expect_listed() {
    local count=$1
    shift
    expect_status 0 env LD_DEBUG=files "$@" vulkaninfo
    # Earlier sections show what each layer offers, whether it is on or not.
    expect_same "$(sed -n '/^Device Extensions: count/,/^$/p' out | grep -c VK_EXT_error_scope)" "$count"
    expect_same "$(grep -c 'calling init: .*libVkLayer_vkscope' err)" "$count"
    ((count == 0)) || expect_text err "calling init: $prefix/"
}

explicit=VK_INSTANCE_LAYERS=VK_LAYER_VKSCOPE_webgpu
expect_listed 1 "$prefix/bin/vkscope" run --
export XDG_DATA_DIRS=$prefix/share
expect_listed 0
expect_listed 1 "$explicit"
expect_listed 1 VKSCOPE_ENABLE=1
expect_listed 1 VKSCOPE_ENABLE=1 "$explicit"
expect_listed 1 "$prefix/bin/vkscope" run --
expect_listed 1 "$explicit" "$prefix/bin/vkscope" run --
expect_listed 0 VKSCOPE_ENABLE=1 VKSCOPE_DISABLE=1
expect_listed 0 VKSCOPE_DISABLE=1 "$prefix/bin/vkscope" run --

# The command's own layer comes first, though the search also finds Mesa's and another copy.
export XDG_DATA_DIRS=/usr/share:$build/share
for variable in VKSCOPE_ENABLE=0 VKSCOPE_ENABLE=1 "$explicit"; do
    expect_listed 1 VK_LOADER_DEBUG=layer "$variable" "$prefix/bin/vkscope" run --
    sed -n '/vkCreateInstance layer callstack/,/<Drivers>/p' err | grep -oE ' VK_LAYER_\w+$' >stack
    expect_same "$(head -n 1 stack)" " VK_LAYER_VKSCOPE_webgpu"
    expect_text stack VK_LAYER_MESA_device_select
done
