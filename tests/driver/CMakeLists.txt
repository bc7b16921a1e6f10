file(GLOB sources CONFIGURE_DEPENDS *.c)
vkscope_generate(test_driver
    ARGUMENTS "${VKSCOPE_VK_XML}" "${CMAKE_CURRENT_SOURCE_DIR}"
    DEPENDS "${VKSCOPE_VK_XML}" ${sources}
    OUTPUTS driver_commands.h driver_commands.c driver_tables.c)

# Tests link it to control it, and the loader then opens the same copy from the manifest.
add_library(test_driver SHARED ${sources}
    "${VKSCOPE_GENERATED}/driver_commands.c" "${VKSCOPE_GENERATED}/driver_tables.c")
target_include_directories(test_driver PUBLIC ..)
target_link_libraries(test_driver PRIVATE vkscope_base PUBLIC Vulkan::Headers)
target_link_options(test_driver PRIVATE -Wl,-z,nodelete -Wl,-Bsymbolic)
add_dependencies(test_driver vkscope_generated)

set(manifest "${CMAKE_CURRENT_BINARY_DIR}/test_driver.json")
target_compile_definitions(test_driver INTERFACE "TEST_DRIVER_MANIFEST=\"${manifest}\"")
file(GENERATE OUTPUT "${manifest}" CONTENT [[{
    "file_format_version": "1.0.0",
    "ICD": {"library_path": "./$<TARGET_FILE_NAME:test_driver>", "api_version": "1.4.0"}
}
]])
