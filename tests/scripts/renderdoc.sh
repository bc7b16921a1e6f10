#!/usr/bin/env bash
# Real RenderDoc captures, with the layer above it and beneath it.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"
skip_if_sanitized
[[ -f /usr/include/renderdoc_app.h ]] && command -v renderdoccmd >/dev/null || exit 77
borrow_layer renderdoc implicit_layer.d/renderdoc_capture.json
app=$build/tests/neighbours/frame_app
mistakes="sampler.lod-order copy.write-bounds copy.write-bounds"
export HOME=$scratch XDG_DATA_DIRS=$scratch/renderdoc:$build/share VKSCOPE_REPORT_FILE=report.jsonl

# Leaves frame_capture.rdc, and its calls in frame.xml.
capture() {
    rm -f frame_capture.rdc
    ENABLE_VULKAN_RENDERDOC_CAPTURE=1 expect_status 0 "$@"
    expect_text out "captured"
    expect_text out "words: 1111 0 0 3333"
    renderdoccmd convert -f frame_capture.rdc -o frame.xml -c xml >/dev/null
}

# The values of the captured fills and the headlines of the labels, in order.
events() {
    sed -nE -e 's/.*<uint name="data"[^>]*>([0-9]+)<.*/\1/p' \
        -e 's/.*name="pLabelName"[^>]*>(vkscope: [^|]*) \|.*/\1/p' frame.xml
}

# Above RenderDoc: scopes work, and each refused call leaves a label in its place.
capture "$vkscope" run -- "$app" mistakes scopes
expect_text out "scope: [sampler.lod-order]"
expect_same "$(take_error_rules report.jsonl)" "$mistakes"
expect_same "$(events | sed -E 's/ on .*//')" "1111
vkscope: validation error [sampler.lod-order] in vkCreateSampler
vkscope: validation error [copy.write-bounds] in vkEndCommandBuffer
vkscope: validation error [copy.write-bounds] in vkQueueSubmit
3333"
expect_text frame.xml "maxLod (1) is below minLod (2)"
expect_no_text frame.xml 'name="vkCreateSampler"'
expect_no_text frame.xml VK_EXT_error_scope

# The capture holds the layer's own fences, and replays without the layer.
expect_status 0 xvfb-run -a renderdoccmd replay --loops 1 frame_capture.rdc

capture "$vkscope" run -- "$app"
expect_same "$(take_error_rules report.jsonl)" ""
expect_same "$(events)" $'1111\n3333'

# RenderDoc 1.24 makes a shader of its own that needs geometryShader, and does not enable that.
rules_of_app() {
    take_error_rules report.jsonl | sed -E 's/^shader.capability-enabled ?//'
}

# Beneath RenderDoc, the app's mistakes are still refused, but they are in the capture.
export VK_INSTANCE_LAYERS=VK_LAYER_VKSCOPE_webgpu
capture "$app"
expect_same "$(rules_of_app)" ""
capture "$app" mistakes
expect_same "$(rules_of_app)" "$mistakes"
expect_same "$(events)" $'1111\n2222\n3333'
ENABLE_VULKAN_RENDERDOC_CAPTURE=1 expect_status 3 "$app" scopes
expect_text err "gpu_create_device(gpu) gave -7"
