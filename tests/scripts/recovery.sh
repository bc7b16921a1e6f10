#!/usr/bin/env bash
# The recovery example survives its whole sweep, and its careless variant is caught.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"
recovery=$build/bin/vkscope_recovery
careless=$build/bin/vkscope_careless
ulimit -c 0

expect_status 0 "$vkscope" run --fail-on error -- "$recovery"
frames=$(<out)
expect_same "$(grep -c 'texture 1024, lit pipeline' out)" 3
expect_same "$(cut -d ' ' -f 4 out | sort -u | wc -l)" 3

expect_status 0 "$vkscope" run --fail-on error --memory-budget 3MiB -- "$recovery"
expect_same "$(grep -c 'texture 512, lit pipeline' out)" 3
for results in vulkan webgpu; do
    expect_status 0 "$vkscope" run --fail-on error --results "$results" \
        --fail vkCreateGraphicsPipelines:internal@1 -- "$recovery"
    expect_same "$(grep -c 'texture 1024, simple pipeline' out)" 3
done
# The Khronos layer lies beneath, and would print its errors.
XDG_DATA_DIRS=$build/tests/khronos VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation \
    VK_LOADER_DEBUG=layer \
    expect_status 0 "$vkscope" run --fail vkQueueWaitIdle:device-lost@3 -- "$recovery"
expect_text err 'Inserted device layer "VK_LAYER_KHRONOS_validation"'
if grep -q "Validation Error" out err; then
    fail "the Khronos layer objected"
fi
expect_text out "device lost in vkQueueWaitIdle"
expect_same "$(grep ^frame out)" "$frames"

# Each run leaves its output in a file named after its fault.
# shellcheck disable=SC2016
expect_status 0 "$vkscope" sweep --jobs 2 --timeout 60s --report-file report.jsonl -- \
    sh -c 'exec "$0" >"$VKSCOPE_FAIL.frames"' "$recovery"
expect_text out " 0 crashed, 0 hung, 0 misused Vulkan."
expect_same "$(jq -r 'select(.event == "sweep") | "\(.outcome) \(.status)"' report.jsonl | uniq)" \
    "handled 0"
for command in vkCreateDevice vkQueueSubmit vkQueueWaitIdle vkDeviceWaitIdle; do
    [[ -f $command:device-lost@1.frames ]] || fail "$command never lost the device"
done
for run in *device-lost*.frames; do
    expect_same "$(grep ^frame "$run")" "$frames"
done
for run in *.frames; do
    expect_same "$run $(grep -c ^frame "$run")" "$run 3"
done

expect_status 1 "$vkscope" sweep --jobs 2 --timeout 60s -- "$careless"
grep -q '^misuse vkCreateSampler in create_descriptor_set (renderer.c:[0-9]*): \[' out ||
    fail "the null sampler was not caught"
if grep -q "inside the layer" out; then
    fail "the layer crashed"
fi
crash=$(grep -m 1 '^crash  vkMapMemory .*: SIGSEGV in show_frame (main.c:' out) ||
    fail "the unmapped picture was not caught"
expect_status 139 "$vkscope" run --fail "${crash##*--fail }" -- "$careless"
