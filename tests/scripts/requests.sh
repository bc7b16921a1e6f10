#!/usr/bin/env bash
# The features and limits that the summary prints remove exactly the findings that it says they do.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"
app=$build/tests/command/demanding_app

run_with() {
    rm -f report.jsonl
    expect_status 0 "$vkscope" run --report-file report.jsonl "$@" -- "$app"
}

summary() {
    jq -cS "select(.event == \"summary\") | $1" report.jsonl
}

printed() {
    sed -n "s/^  VKSCOPE_$1=//p" err
}

without() {
    tr , '\n' <<<"$1" | grep -vxF "$2" | paste -sd ,
}

run_with
features=$(printed FEATURES) limits=$(printed LIMITS)
implied=rg11b10ufloat-renderable
expect_same "$features" "depth32float-stencil8,timestamp-query,$implied,texture-formats-tier1"
expect_same "$limits" \
    maxTextureDimension2D=10000,maxBindGroups=6,maxImmediateSize=96,minUniformBufferOffsetAlignment=64
expect_same "$(summary '.counts["set.buffer-offset-webgpu"]')" 3
unmendable=$(summary '[.portability[] | select(.work != "limit" and .work != "feature") | .rule] | sort')

run_with --features "$features" --limits "$limits"
expect_same "$(summary '[.portability[].rule] | sort')" "$unmendable"
remaining='{"sampler.address-mode":1,"set.buffer-offset-webgpu":1,"texture.format-webgpu":1}'
expect_same "$(summary .counts)" "$remaining"
expect_same "$(printed FEATURES) $(printed LIMITS)" "$features $limits"

# Each request is needed or implied, and is asked for again when it is left out.
for request in ${features//,/ } ${limits//,/ }; do
    run_with --features "$(without "$features" "$request")" --limits "$(without "$limits" "$request")"
    [[ $request == "$implied" || $(summary .counts) != "$remaining" ]] || fail "$request was not needed"
    expect_same "$(printed FEATURES) $(printed LIMITS)" "$features $limits"
done

expect_status 0 "$vkscope" run --features "$features" --limits "$limits" --fail-on portability \
    --mute "$(jq -r 'join(",")' <<<"$unmendable")" -- "$app"
