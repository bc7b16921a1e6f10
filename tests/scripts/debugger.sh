#!/usr/bin/env bash
# With on_error=break, gdb stops once, in the app's offending vkCmd* call, and the app can go on.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"
skip_if_sanitized

app=$(find "$build" -name finding_app -type f)
expect_status 0 "$vkscope" run --on-error break -- \
    gdb -nx -batch -iex 'set debuginfod enabled off' -ex run -ex backtrace -ex continue \
    --args "$app" captured recorded
expect_same "$(grep -c 'received signal SIGTRAP' out)" 1
expect_text out "CmdDraw"
expect_text out "record_wrong_command"
expect_text out "exited normally"
expect_text err "[encoder.inside-pass] in vkCmdDraw"
