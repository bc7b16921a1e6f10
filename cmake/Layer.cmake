# The generator reads these files to learn which commands have hooks.
file(GLOB_RECURSE layer_sources CONFIGURE_DEPENDS
     layer/*.c src/checks/*.c src/faults/*.c src/state/*.c src/errors/*.c)
set(layer_generated object_kinds.c struct_guards.c recording_entries.c other_entries.c entry_table.c)
vkscope_generate(layer_code
    ARGUMENTS "${VKSCOPE_VK_XML}" "${PROJECT_SOURCE_DIR}"
    DEPENDS "${VKSCOPE_VK_XML}" ${layer_sources}
    OUTPUTS ${layer_generated} object_kinds.h struct_guards.h hooks.h entries.h)
list(TRANSFORM layer_generated PREPEND "${VKSCOPE_GENERATED}/")

add_library(vkscope_layer MODULE ${layer_sources} ${layer_generated})
add_dependencies(vkscope_layer vkscope_generated)
target_include_directories(vkscope_layer PRIVATE layer)
target_link_libraries(vkscope_layer PRIVATE vkscope_shader vkscope_report vkscope_base)
set_target_properties(vkscope_layer PROPERTIES
    OUTPUT_NAME VkLayer_vkscope_webgpu
    LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib"
    LINK_DEPENDS "${PROJECT_SOURCE_DIR}/layer/exports.map")
# Apps destroy devices from atexit handlers and static destructors, so the library never unloads.
target_link_options(vkscope_layer PRIVATE
    "LINKER:--version-script=${PROJECT_SOURCE_DIR}/layer/exports.map"
    LINKER:-z,nodelete LINKER:-Bsymbolic LINKER:--gc-sections)
target_compile_options(vkscope_layer PRIVATE -ffunction-sections)
if(NOT VKSCOPE_SANITIZE)
    target_link_options(vkscope_layer PRIVATE LINKER:--no-undefined)
endif()
