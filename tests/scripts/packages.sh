#!/usr/bin/env bash
# The .deb and the tarball run vkcube under the layer, and an outside project builds against them.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"
skip_if_sanitized

expect_status 0 cpack --config "$build/CPackConfig.cmake" -B packages
dpkg-deb --field packages/*.deb >control
expect_text control "Package: vkscope"
expect_text control "Version: $("$vkscope" --version | cut -d' ' -f2)"
expect_text control "libvulkan1"
expect_text control "libc6"
dpkg-deb --extract packages/*.deb deb
unpacked="$scratch/a path with spaces"
mkdir "$unpacked"
tar -xf packages/*.tar.gz -C "$unpacked" --strip-components 1

for prefix in "$scratch/deb/usr" "$unpacked"; do
    expect_same "$(cd "$prefix" && find . -type f ! -name '*.md' ! -name 'vkscope-targets*' | LC_ALL=C sort)" \
        "./bin/vkscope
./include/vkscope/vk_ext_error_scope.h
./lib/libVkLayer_vkscope_webgpu.so
./share/cmake/vkscope/vkscope-config-version.cmake
./share/cmake/vkscope/vkscope-config.cmake
./share/doc/vkscope/LICENSE
./share/man/man1/vkscope.1
./share/pkgconfig/vkscope.pc
./share/vkscope/vulkan/implicit_layer.d/VkLayer_vkscope_webgpu.json
./share/vulkan/explicit_layer.d/VkLayer_vkscope_webgpu.json
./share/vulkan/implicit_layer.d/VkLayer_vkscope_webgpu.json"
    rm -f report.jsonl
    expect_status 0 xvfb-run --auto-servernum \
        "$prefix/bin/vkscope" run --fail-on error --report-file report.jsonl -- vkcube --c 3
    expect_text report.jsonl '"summary"'
done

cp -r "$source_folder/tests/scripts/outside_project" project
expect_status 0 cmake -S project -B project/build -G Ninja "-DCMAKE_PREFIX_PATH=$unpacked"
expect_status 0 cmake --build project/build
expect_status 0 ctest --test-dir project/build --verbose --no-tests=error
expect_text out "caught sampler.lod-order"

# pkg-config escapes spaces with backslashes, which xargs reads.
PKG_CONFIG_PATH=$unpacked/share/pkgconfig pkg-config --cflags --libs vkscope >flags
expect_status 0 xargs --arg-file flags cc -std=c99 project/main.c -o by-pkg-config
expect_status 0 "$unpacked/bin/vkscope" run -- ./by-pkg-config
expect_text out "caught sampler.lod-order"
