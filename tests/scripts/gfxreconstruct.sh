#!/usr/bin/env bash
# Traces taken above and beneath the layer, and replayed through it.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"
skip_if_sanitized
borrow_layer tracer explicit_layer.d/VkLayer_gfxreconstruct.json
app=$build/tests/neighbours/frame_app
tracer=VK_LAYER_LUNARG_gfxreconstruct
export XDG_DATA_DIRS=$scratch/tracer:$build/share VKSCOPE_REPORT_FILE=report.jsonl
export GFXRECON_CAPTURE_FILE=trace.gfxr GFXRECON_CAPTURE_FILE_TIMESTAMP=false

trace() {
    expect_status 0 "$@"
    expect_text out "words: 1111 0 0 3333"
    rm report.jsonl
}

replay() {
    expect_status "$1" xvfb-run -a "$vkscope" run --fail-on error -- gfxrecon-replay trace.gfxr
    expect_text report.jsonl '"summary"'
}

# A correct app's trace is correct.
trace env VK_INSTANCE_LAYERS=$tracer:VK_LAYER_VKSCOPE_webgpu "$app"
replay 0
expect_same "$(take_error_rules report.jsonl)" ""

# Beneath the layer, a trace has neither the mistakes nor the extension.
trace env VK_INSTANCE_LAYERS=$tracer "$vkscope" run -- "$app" mistakes scopes
expect_text out "scope: [sampler.lod-order]"
replay 0
expect_same "$(take_error_rules report.jsonl)" ""

# Above the layer it has the mistakes, and a replay finds them again.
trace env VK_INSTANCE_LAYERS=$tracer:VK_LAYER_VKSCOPE_webgpu "$app" mistakes
replay 1
expect_same "$(take_error_rules report.jsonl)" \
    "sampler.lod-order copy.write-bounds copy.write-bounds"
