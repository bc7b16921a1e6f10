# The generator reads these files to learn which commands have hooks.
file(GLOB_RECURSE layer_sources CONFIGURE_DEPENDS
     layer/*.c src/checks/*.c src/faults/*.c src/state/*.c src/errors/*.c)
set(layer_generated object_kinds.c struct_guards.c hot_entries.c recording_entries.c other_entries.c
    entry_table.c)
vkscope_generate(layer_code
    ARGUMENTS "${VKSCOPE_VK_XML}" "${PROJECT_SOURCE_DIR}"
    DEPENDS "${VKSCOPE_VK_XML}" ${VKSCOPE_REVIEW} ${layer_sources}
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
    layer/bind layer/buffer layer/creation layer/descriptor_set layer/destruction layer/draw
    layer/draw_binds layer/memory_bind
    src/checks/bind src/checks/bound_sets src/checks/buffer src/checks/descriptor_write
    src/checks/draw src/checks/image_access src/checks/memory src/checks/set
    src/checks/vertex_buffers
    src/checks/portability/bind src/checks/portability/buffer src/checks/portability/draw
    src/checks/portability/image_access src/checks/portability/memory src/checks/portability/set
    src/state/bound_sets src/state/buffer src/state/descriptor_set src/state/descriptors
    src/state/draw_state src/state/memory_bind src/state/object_table src/state/placement
    src/state/use_set
    "${VKSCOPE_GENERATED}/hot_entries" "${VKSCOPE_GENERATED}/object_kinds")
list(TRANSFORM hot_sources APPEND .c)
if(CMAKE_BUILD_TYPE MATCHES "^Rel" AND CMAKE_C_COMPILER_ID STREQUAL "GNU"
   AND CMAKE_C_COMPILER_VERSION STREQUAL CMAKE_CXX_COMPILER_VERSION)
    set_source_files_properties(${hot_sources} PROPERTIES COMPILE_OPTIONS
                                "-flto;-fno-tree-vectorize;-ftree-slp-vectorize")
    target_link_options(vkscope_layer PRIVATE -flto=auto)
endif()
