# A user's project. tests/scripts/packages.sh builds it against the unpacked tarball.
cmake_minimum_required(VERSION 3.22)
project(outside C)

find_package(vkscope 0.1 REQUIRED)
add_executable(app main.c)
target_link_libraries(app PRIVATE vkscope::vkscope Vulkan::Vulkan)

enable_testing()
add_test(NAME app COMMAND vkscope::command run --fail-on error -- $<TARGET_FILE:app>)
