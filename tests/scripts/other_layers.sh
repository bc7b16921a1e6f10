#!/usr/bin/env bash
# The layer above and beneath the Khronos layer and Mesa's device-select layer.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"
skip_if_sanitized
borrow_layer khronos explicit_layer.d/VkLayer_khronos_validation.json
borrow_layer mesa implicit_layer.d/VkLayer_MESA_device_select.json
app=$build/tests/neighbours/frame_app
ours=VK_LAYER_VKSCOPE_webgpu khronos=VK_LAYER_KHRONOS_validation mesa=VK_LAYER_MESA_device_select
export VK_LOADER_DEBUG=layer XDG_CACHE_HOME=$scratch

# expect_chain "UPPER LOWER" COMMAND... runs the app, and checks the order that the loader logs.
expect_chain() {
    local order=$1
    shift
    expect_status 0 "$@" "$app" mistakes scopes
    expect_same "$(sed -n '/vkCreateInstance layer callstack/,/<Drivers>/p' err |
        grep -oE 'VK_LAYER_\w+$' | xargs)" "$order"
    expect_text out "scope: [sampler.lod-order]"
    expect_text out "words: 1111 0 0 3333"
}

# Beneath ours, the Khronos layer finds nothing: not in the mistakes, nor in the layer's own calls.
expect_chain "$ours $khronos" env XDG_DATA_DIRS="$scratch/khronos" VK_INSTANCE_LAYERS=$khronos \
    "$vkscope" run --
expect_no_text out "VUID-"

# Old loaders order these by folder, and new ones by the list.
expect_chain "$khronos $ours" env XDG_DATA_DIRS="$scratch/khronos:$build/share" \
    VK_INSTANCE_LAYERS=$khronos:$ours
expect_text out "VUID-VkSamplerCreateInfo-maxLod-01973"

export XDG_DATA_DIRS=$scratch/mesa:$build/share
expect_chain "$ours $mesa" "$vkscope" run --
expect_chain "$mesa $ours" env VK_INSTANCE_LAYERS=$ours
