#!/usr/bin/env bash
# The demo shows its four failures and survives them.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"

expect_status 1 "$build/bin/vkscope_demo"
expect_text err "Switch the layer on"

expect_status 0 "$vkscope" run --report-file report.jsonl -- "$build/bin/vkscope_demo"
expect_text out "[sampler.lod-order] in vkCreateSampler"
expect_text out "[copy.buffer-bounds] in vkEndCommandBuffer"
expect_text out '"frame 1"'
expect_text out '"Upload meshes"'
expect_text out '"teapot vertices"'
expect_text out "in vkAllocateMemory"
expect_text out "MiB instead"
expect_text out "the demo pulled the plug"
expect_text out "The new device copied 256 bytes"
expect_same "$(jq -r 'select(.event == "error") | "\(.type) \(.captured)"' report.jsonl | uniq)" \
    $'validation true\nout-of-memory true'
expect_same "$(jq -r 'select(.event == "lost") | .reason' report.jsonl)" $'unknown\ndestroyed'
