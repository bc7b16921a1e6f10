#!/usr/bin/env bash
# The layer builds on an SDK with promotions, new aliases and a new dispatchable handle.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"

cached() {
    sed -n "s/^$1:[A-Z]*=//p" "$build/CMakeCache.txt"
}

mkdir include
cp -r "$(cached Vulkan_INCLUDE_DIR)"/{vulkan,vk_video} include
cp "$(cached VKSCOPE_VK_XML)" vk.xml

# An SDK that cannot work is turned down by CMake, and not halfway through the build.
expect_turned_down() {
    expect_status 1 cmake -S "$source_folder" -B broken -G Ninja -DBUILD_TESTING=OFF \
        "-DVulkan_INCLUDE_DIR=$scratch/include" "-DVKSCOPE_VK_XML=$scratch/$1"
    tr -s ' \n' ' ' <err >message
    expect_text message "$2"
}
sed 's|\(<name>VK_HEADER_VERSION</name>\) [0-9]*|\1 9999|' vk.xml >other.xml
expect_turned_down other.xml "is not the registry of the headers"
mv include/vulkan/vk_layer.h .
expect_turned_down vk.xml "lacks vk_layer.h"
mv vk_layer.h include/vulkan

python3 -B "$source_folder/tests/scripts/future_sdk.py" vk.xml include/vulkan/vulkan_core.h "$source_folder"
expect_status 0 cmake -S "$source_folder" -B future -G Ninja -DBUILD_TESTING=OFF -DVKSCOPE_WERROR=ON \
    -DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS_DEBUG=-O0 "-DVulkan_INCLUDE_DIR=$scratch/include" \
    "-DVKSCOPE_VK_XML=$scratch/vk.xml" "-DVKSCOPE_SPIRV_HEADERS=$(cached VKSCOPE_SPIRV_HEADERS)"
cmake --build future --target vkscope_layer -- --quiet -k 0
expect_text future/generated/hooks.h hook_QueuePresentKHR
expect_text future/generated/entry_table.c entry_QueuePresentKHRFutureKHR
