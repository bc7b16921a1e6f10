#!/usr/bin/env bash
# The portable example runs under portability=enforce with no finding, and draws the right pixels.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"

# Cards of 32 pixels with cells of 8, the nearest first: blue where it has drifted to, red, green.
awk 'function shade(left, top) {
         if (x < left || x >= left + 32 || y < top || y >= top + 32)
             return 0
         return (int((x - left) / 8) + int((y - top) / 8)) % 2 ? 128 : 255
     }
     BEGIN {
         print "P3 64 64 255"
         for (y = 0; y < 64; y++)
             for (x = 0; x < 64; x++) {
                 blue = shade(16, 32)
                 red = blue ? 0 : shade(8, 8)
                 print red, (blue || red ? 0 : shade(24, 16)), blue
             }
     }' >expected.ppm

# The Khronos layer lies beneath. What it found would be printed among the pixels.
expect_status 0 env XDG_DATA_DIRS="$build/tests/khronos" VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation \
    "$vkscope" run --portability enforce --fail-on portability --report-file report.jsonl -- \
    "$build/bin/vkscope_portable"
cmp out expected.ppm || fail "the picture is wrong"
expect_same "$(<err)" ""
expect_same "$(jq -c 'select(.event == "summary") | [.safety, .counts]' report.jsonl)" '["enforce",{}]'
