#!/usr/bin/env bash
# `vkscope run --fail-on` and the settings file, with the layer on lavapipe.
# shellcheck source=tests/scripts/common.bash disable=SC2016
source "$(dirname "$0")/common.bash"
app=$build/tests/command/finding_app
on_error=("$vkscope" run --fail-on error)
on_portability=("$vkscope" run --fail-on portability)

expect_status 0 "$vkscope" run -- "$app" wrong lost
expect_status 0 "${on_portability[@]}" -- "$app" captured
expect_same "$(<err)" ""
expect_status 1 "${on_error[@]}" -- "$app" wrong
expect_text err "an uncaptured error [sampler.lod-order] in vkCreateSampler"
expect_status 1 "${on_error[@]}" --message-limit 1 -- "$app" captured captured wrong
expect_status 0 "${on_error[@]}" --mute 'sampler.*' -- "$app" wrong
expect_status 1 "${on_error[@]}" --safety warn -- "$app" captured
expect_text err "a safety warning"
expect_status 1 "${on_portability[@]}" -- "$app" lost
expect_text err "a lost device"
# The watchdog ends a stuck process only where it finds this.
expect_status 0 "$vkscope" run -- printenv VKSCOPE_COMMAND_RUN

expect_status 0 "${on_error[@]}" -- "$app" unportable
expect_status 1 "${on_portability[@]}" -- "$app" unportable
expect_text err "a portability finding"
expect_status 1 "${on_error[@]}" --portability enforce -- "$app" unportable

# A child process counts, and a relative report stays put when the app changes its folder.
mkdir elsewhere
expect_status 1 "${on_error[@]}" --report-file report.jsonl -- sh -c 'cd elsewhere; "$0" wrong; exit 5' "$app"
expect_same "$(jq -r 'select(.event == "error") | .rule' report.jsonl)" sampler.lod-order
expect_status 1 "${on_error[@]}" -- sh -c '"$@"; true' sh "${on_error[@]}" -- "$app" wrong

# Neither an older run in the report counts, nor one that shares it meanwhile.
expect_status 0 "${on_error[@]}" --report-file report.jsonl -- \
    sh -c 'cp report.jsonl other; cat other >>report.jsonl; "$0"' "$app"
expect_same "$(grep -c '"summary"' report.jsonl)" 3

printf '%s\n' 'vkscope_webgpu.mute = sampler.lod-order' 'vkscope_webgpu.saftey = warn' \
    'vkscope_webgpu.report_file = from-file.jsonl' >vk_layer_settings.txt
expect_status 0 "${on_error[@]}" -- "$app" wrong
expect_same "$(grep -c 'vk_layer_settings.txt:2: .*Did you mean safety' err)" 1
expect_text from-file.jsonl '"summary"'
expect_status 1 "${on_error[@]}" --mute none -- "$app" wrong
