#!/usr/bin/env bash
# The docs, the manifests, --help and the man page all show the settings table.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"

"$build/describe_settings" markdown >table
sed -n '/^| Key | Default/,/^$/{/./p}' "$source_folder/docs/settings.md" | diff - table ||
    fail "docs/settings.md is stale. Paste in the output of: $build/describe_settings markdown"

keys=(safety portability results features limits mute log_file report_file message_limit on_error
    memory_budget fail hang_timeout)
"$vkscope" --help >help
sed 's/\\-/-/g' "$build/share/man/man1/vkscope.1" >man-page
for key in "${keys[@]}"; do
    expect_text help "  --${key//_/-} "
    expect_text man-page ".BI --${key//_/-} "
done

functions=(vk{PushErrorScope,PopErrorScope,SetUncapturedErrorCallback,SetDeviceLostCallback}EXT
    vk{GetDeviceLostInfo,InjectError,LoseDevice,GetShaderCompilationInfo}EXT)
for manifest in "$build"/share/{,vkscope/}vulkan/*_layer.d/*.json; do
    query() { jq -r "$1" "$manifest"; }
    expect_same "$(query .layer.name)" VK_LAYER_VKSCOPE_webgpu
    expect_same "$(query '[.layer.features.settings[].key] | join(" ")')" "${keys[*]}"
    expect_same "$(query '.layer.device_extensions[0].entrypoints | join(" ")')" "${functions[*]}"
    [[ $(dirname "$manifest")/$(query .layer.library_path) -ef $build/lib/libVkLayer_vkscope_webgpu.so ]] ||
        fail "$manifest does not lead to the library"
done

# The parser takes every default and preset that Vulkan Configurator would write.
mapfile -t flags < <(query '.layer.features | (.settings[] | {key, value: .default}), .presets[].settings[]
    | "--\(.key)=\([.value] | flatten | join(","))"')
((${#flags[@]} > ${#keys[@]})) || fail "the manifest has no presets"
expect_status 0 "$vkscope" run "${flags[@]}" -- true
