file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(bench ${sources})
target_include_directories(bench PRIVATE ..)
target_link_libraries(bench PRIVATE vkscope_base Vulkan::Vulkan)
target_compile_definitions(bench PRIVATE
    "VKSCOPE_BUILD_FOLDER=\"${PROJECT_BINARY_DIR}\""
    "LAVAPIPE_MANIFEST=\"${VKSCOPE_LAVAPIPE}\"" "KHRONOS_DATA_FOLDER=\"${khronos_folder}\"")
add_dependencies(bench test_driver test_shaders vkscope_layer)

# A sanitizer's allocator keeps no statistics for mallinfo2.
if(NOT VKSCOPE_SANITIZE)
    add_test(NAME bench_quick COMMAND bench --quick)
    set_tests_properties(bench_quick PROPERTIES LABELS bench TIMEOUT 300)
endif()
