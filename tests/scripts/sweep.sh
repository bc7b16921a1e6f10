#!/usr/bin/env bash
# vkscope sweep: each outcome, each refusal, and the end of what it started.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"
skip_if_sanitized
export VK_DRIVER_FILES=$build/tests/driver/test_driver.json TMPDIR=$scratch/temporary
mkdir "$TMPDIR"
app=$build/tests/command/fragile_app
line=$(grep -n 'if (vkCreateEvent' "$source_folder/tests/command/fragile_app.c" | cut -d : -f 1)
site="vkCreateEvent in main (fragile_app.c:$line)"
value="--fail vkCreateEvent:out-of-memory@1"

expect_no_survivors() {
    local pid
    [[ -s pids ]] || fail "the app never hung"
    while read -r pid; do
        for _ in {1..100}; do
            grep -qs '^State:.[^Z]' "/proc/$pid/status" || continue 2
            sleep 0.05
        done
        fail "process $pid outlived the sweep"
    done <pids
    rm pids
}

# An exit with any status has handled the failure. A site in a loop is tried once for each kind.
expect_status 0 "$vkscope" sweep --jobs 3 --report-file report.jsonl -- "$app" nothing
expect_same "$(<err)" ""
expect_same "$(jq -r 'select(.event == "sweep" and .command == "vkCreateEvent") |
    "\(.fail) \(.outcome) \(.status) \(.site.function) \(.site.line)"' report.jsonl)" \
    "vkCreateEvent:out-of-memory@1 handled 0 main $line
vkCreateEvent:internal@1 handled 0 main $line"
expect_same "$(jq -r 'select(.event == "sweep" and .command == "vkCreateDevice") |
    "\(.kind) \(.status)"' report.jsonl)" $'out-of-memory 3\ninternal 3\ndevice-lost 3'
runs=$(jq 'select(.event == "sweep-summary") | .outcomes.handled' report.jsonl)
expect_same "$(grep -c '"event":"sweep"' report.jsonl)" "$runs"
expect_text out "$runs runs at"

expect_status 1 "$vkscope" sweep -- "$app" abort
expect_text out "crash  $site: SIGABRT in react (fragile_app.c:"
expect_text out "; $value"
expect_text out " 1 crashed, 0 hung, 0 misused"
# A script that outlives the crash does not hide it, and a setting does not cause more.
# shellcheck disable=SC2016
VKSCOPE_ON_ERROR=abort expect_status 1 "$vkscope" sweep -- sh -c '"$0" abort; true' "$app"
expect_text out " 1 crashed"
expect_status 1 "$vkscope" sweep -- "$app" wild-pointer
expect_text out "crash  $site: SIGSEGV inside the layer"

for safety in enforce warn; do
    expect_status 1 "$vkscope" sweep --safety "$safety" -- "$app" misuse
    expect_text out "misuse $site: [sampler.lod-order] in vkCreateSampler; $value"
done
expect_status 0 "$vkscope" sweep -- "$app" always-wrong
expect_text err "the clean run already breaks [sampler.lod-order]"

# The user's own faults are in every run, and in the value that repeats one.
expect_status 1 "$vkscope" sweep --fail vkCreateEvent:internal@1 -- "$app" abort
expect_text out "--fail vkCreateEvent:internal@1,vkCreateEvent:out-of-memory@2"

# Without symbols there is an offset. A file's name stays text.
odd_name=$'./a "b" $(c)\e[2J\t%s'
strip -o "$odd_name" "$app"
expect_status 1 "$vkscope" sweep --report-file odd.jsonl -- "$odd_name" abort
# shellcheck disable=SC2016
expect_text out 'vkCreateEvent in a "b" $(c)\x1b[2J\x09%s+0x'
expect_same "$(jq -r 'select(.outcome == "crash") | .site.module' odd.jsonl)" "$scratch/${odd_name#./}"
expect_status 1 env PATH=/nonexistent "$vkscope" sweep -- "$app" abort
expect_text out "vkCreateEvent in fragile_app+0x"

expect_status 1 "$vkscope" sweep --timeout 3s -- "$app" hang
expect_text out "hang   $site: did not end in time; $value"
expect_no_survivors

for signal in INT TERM; do
    env --default-signal=INT "$vkscope" sweep --timeout 10min -- "$app" hang >out 2>err &
    sweep=$!
    for _ in {1..600}; do
        [[ $(wc -l 2>/dev/null <pids) == 2 ]] && break
        sleep 0.1
    done 2>/dev/null
    kill "-$signal" "$sweep"
    status=0
    wait "$sweep" || status=$?
    expect_same "$(kill -l "$status")" "$signal"
    expect_text out "Stopped after"
    expect_no_survivors
done

expect_status 0 env TERM=xterm script -qec "'$vkscope' sweep -- '$app' nothing" /dev/null </dev/null
expect_text out " of $runs runs, 0 not handled"

expect_trouble() {
    local message=$1
    shift
    expect_status 2 "$vkscope" sweep "$@"
    expect_text err "$message"
}
expect_trouble "cannot run ./missing" -- ./missing
expect_trouble "never used Vulkan" -- true
expect_trouble "exited with status 7" -- sh -c 'echo no assets; exit 7'
expect_text err "no assets"
expect_trouble "died of SIGABRT" --fail vkCreateEvent:out-of-memory@1 -- "$app" abort
expect_trouble "did not end within 0.2 s" --timeout 200ms -- sleep 600
# shellcheck disable=SC2016
expect_trouble "no run reached its call" -- sh -c 'mkdir once && exec "$0" nothing' "$app"
expect_trouble "1 to 256" --jobs 0 -- true
expect_trouble "--timeout" --timeout 5 -- true
expect_trouble "would end every run" --on-error abort -- true
expect_trouble "cannot open report_file" --report-file missing/report.jsonl -- true
expect_trouble "cannot write report_file" --report-file /dev/full -- "$app" nothing
expect_trouble "Its choices are out-of-memory, internal" --fail vkCreateEvent:device-lost@1 -- true
expect_same "$(ls -A "$TMPDIR")" ""
