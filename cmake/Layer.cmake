# The generator reads these files to learn which commands have hooks.
file(GLOB_RECURSE layer_sources CONFIGURE_DEPENDS
     layer/*.c src/api/*.c src/call/*.c src/faults/*.c src/queue/*.c src/track/*.c src/core/*.c
     src/errors/*.c)
set(layer_generated object_kinds.c struct_guards.c hot_entries.c recording_entries.c other_entries.c
    entry_table.c vuid_table.c)
file(GLOB_RECURSE layer_headers CONFIGURE_DEPENDS src/api/*.h)
# Without the valid usages, which lie beside vk.xml, messages show no VUID.
cmake_path(REPLACE_FILENAME VKSCOPE_VK_XML validusage.json OUTPUT_VARIABLE valid_usage)
file(GLOB valid_usage CONFIGURE_DEPENDS "${valid_usage}")
vkscope_generate(layer_code
    ARGUMENTS "${VKSCOPE_VK_XML}" "${PROJECT_SOURCE_DIR}"
    DEPENDS "${VKSCOPE_VK_XML}" ${valid_usage} ${VKSCOPE_REVIEW} ${rule_files} ${layer_sources}
            ${layer_headers}
    OUTPUTS ${layer_generated} object_kinds.h struct_guards.h hooks.h entries.h)
list(TRANSFORM layer_generated PREPEND "${VKSCOPE_GENERATED}/")

add_library(vkscope_layer MODULE ${layer_sources} ${layer_generated})
add_dependencies(vkscope_layer vkscope_generated)
target_include_directories(vkscope_layer PRIVATE layer)
set_property(SOURCE layer/instance.c APPEND PROPERTY
    COMPILE_DEFINITIONS "VKSCOPE_VERSION=\"${PROJECT_VERSION}\"")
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

# The frequent commands (HOT in scripts/generate/entries.py) are optimized as one program with these
# files. The rest stays apart, so that it is not inlined into them and the link stays quick.
set(hot_sources
    src/api/buffer/buffer src/api/buffer/buffer_checks src/api/buffer/buffer_hooks
    src/api/buffer/buffer_webgpu src/api/descriptor/bind_checks src/api/descriptor/bind_hooks
    src/api/descriptor/bind_webgpu src/api/descriptor/bound_sets
    src/api/descriptor/bound_sets_checks src/api/descriptor/descriptor_set
    src/api/descriptor/descriptors src/api/descriptor/image_access_checks
    src/api/descriptor/image_access_webgpu src/api/descriptor/set_checks
    src/api/descriptor/set_hooks src/api/descriptor/set_webgpu src/api/descriptor/write_checks
    src/api/draw/bind_hooks src/api/draw/draw_checks src/api/draw/draw_hooks src/api/draw/draw_state src/api/draw/draw_tracking
    src/api/draw/draw_webgpu src/api/draw/vertex_buffer_checks src/api/memory/memory_bind
    src/api/memory/memory_bind_hooks src/api/memory/memory_checks src/api/memory/memory_webgpu
    src/api/memory/placement src/call/creation src/call/destruction src/api/descriptor/set_accesses src/core/command_buffer
    src/core/object_table
    src/core/use_set
    "${VKSCOPE_GENERATED}/hot_entries" "${VKSCOPE_GENERATED}/object_kinds")
list(TRANSFORM hot_sources APPEND .c)
if(CMAKE_BUILD_TYPE MATCHES "^Rel" AND CMAKE_C_COMPILER_ID STREQUAL "GNU"
   AND CMAKE_C_COMPILER_VERSION STREQUAL CMAKE_CXX_COMPILER_VERSION)
    set_source_files_properties(${hot_sources} PROPERTIES COMPILE_OPTIONS
                                "-flto;-fno-tree-vectorize;-ftree-slp-vectorize")
    target_link_options(vkscope_layer PRIVATE -flto=auto)
endif()
