#!/usr/bin/env bash
# The command line of vkscope, and how `run` treats the app's process.
# shellcheck source=tests/scripts/common.bash disable=SC2016
source "$(dirname "$0")/common.bash"

expect_refusal() {
    local message=$1
    shift
    expect_status 2 "$vkscope" "$@"
    expect_text err "$message"
    [[ ! -e ran ]] || fail "the app ran"
}

expect_status 0 "$vkscope" --version
expect_same "$(<out)" "vkscope $(sed -n 's/^CMAKE_PROJECT_VERSION:STATIC=//p' "$build/CMakeCache.txt")"
expect_status 0 "$vkscope" run --help
expect_text out "--fail-on error|portability"
expect_status 2 sh -c '"$0" rules >/dev/full' "$vkscope"
expect_refusal "usage: vkscope run"
expect_refusal "Did you mean run?" rnu
expect_refusal "no app to run" run --safety warn --
expect_refusal "Did you mean safety?" run --saftey warn -- touch ran
expect_refusal "auto, enforce, warn" run --safety=maybe -- touch ran
expect_refusal "error, portability" run --fail-on warning -- touch ran
expect_refusal "--log-file needs a value" run --log-file -- touch ran
expect_refusal "Its choices are out-of-memory, internal" run --fail vkCreateBuffer:device-lost@1 touch ran
expect_refusal '"\x1b[2J%s"' run --safety $'\e[2J%s' -- touch ran

expect_status 0 "$vkscope" rules
expect_same "$(wc -l <out)" "$(cat "$source_folder"/src/api/*/*.tsv | cut -f 1 | sort -u | grep -cF .)"
expect_status 0 "$vkscope" rules 'copy.*'
expect_same "$(cut -d. -f1 out | uniq)" copy
expect_status 0 "$vkscope" rules lod
expect_text out sampler.lod-order
expect_status 0 "$vkscope" rules portability
expect_same "$(awk '{print $2}' out | uniq)" portability
expect_status 0 "$vkscope" rules sampler.lod-order
expect_text out VUID-VkSamplerCreateInfo-maxLod-01973
expect_status 1 "$vkscope" rules sampler.lod-oder
expect_text err "Did you mean sampler.lod-order?"

# Flags become the app's settings, and its own folders stay where they were.
ln -s "$vkscope" link
expect_status 0 env VKSCOPE_SAFETY=warn XDG_CONFIG_DIRS=/a:/b ./link run --safety enforce \
    --message_limit=3 --mute 'copy.*' --mute sampler.lod-order --log-file 'my log' -- \
    printenv VKSCOPE_{COMMAND_ENABLE,SAFETY,MESSAGE_LIMIT,MUTE,LOG_FILE} XDG_{CONFIG_DIRS,CONFIG_HOME,DATA_DIRS}
search=$(readlink -f "$build")/share/vkscope
expect_same "$(<out)" "$(printf '%s\n' 1 enforce 3 'copy.*,sampler.lod-order' "$scratch/my log" \
    "$search:/a:/b" "$scratch" "$scratch")"
expect_status 0 env -u XDG_CONFIG_DIRS "$vkscope" run printenv XDG_CONFIG_DIRS
expect_same "$(<out)" "$search:/etc/xdg"
expect_status 0 env VK_INSTANCE_LAYERS=A:VK_LAYER_VKSCOPE_webgpu:B "$vkscope" run printenv VK_INSTANCE_LAYERS
expect_same "$(<out)" A:B

mkdir -p alone/bin temporary
cp "$vkscope" alone/bin
expect_status 2 alone/bin/vkscope run -- true
expect_text err "cannot find $scratch/alone/share"

export TMPDIR=$scratch/temporary
touch not-executable
mkfifo started
for flag in --safety=auto --fail-on=error; do
    run=("$vkscope" run "$flag" --)
    expect_status 7 "${run[@]}" sh -c 'cat; printf "[%s]" "$@"; exit 7' sh --help '' '$(a) b' <<<input
    expect_same "$(<out)" $'input\n[--help][][$(a) b]'
    expect_status 127 "${run[@]}" no-such-app
    expect_text err "cannot run no-such-app"
    expect_status 126 "${run[@]}" ./not-executable

    # A shell cannot tell death by a signal from an exit with 128 more.
    expect_status 0 python3 -c 'import subprocess, sys; print(subprocess.call(sys.argv[1:]))' \
        "${run[@]}" sh -c 'kill -USR1 $$'
    expect_same "$(<out)" "-$(kill -l USR1)"

    "${run[@]}" sh -c 'trap "kill \$!; exit 42" TERM; (echo >started; exec sleep 60) & wait' 2>err &
    read -r <started
    kill -TERM $!
    status=0
    wait $! || status=$?
    expect_same "$status" 42

    # The app inherits blocked and ignored signals as it would without the command.
    signals=(grep -E '^Sig(Blk|Ign)' /proc/self/status)
    expect_same "$(env --ignore-signal=HUP,CHLD "${run[@]}" "${signals[@]}" 2>err)" \
        "$(env --ignore-signal=HUP,CHLD "${signals[@]}")"
done
expect_text err "nothing to judge"
expect_same "$(ls temporary)" ""
