# Each folder with a CMakeLists.txt is an example. They use Vulkan and the extension's header only.
# With line numbers, for `vkscope sweep` to name their call sites.
add_compile_options(-g)
file(GLOB common_sources CONFIGURE_DEPENDS common/*.c)
add_library(example_common STATIC ${common_sources})
target_include_directories(example_common PUBLIC .)
target_link_libraries(example_common PUBLIC vkscope_header Vulkan::Vulkan)

find_program(VKSCOPE_EXAMPLE_GLSLANG NAMES glslangValidator glslang)

# Gives programs the shaders of shaders/FOLDER, where lit.frag becomes the array lit_frag in
# lit_frag.h.
function(example_shaders folder)
    file(GLOB sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/shaders/${folder}/*")
    foreach(source IN LISTS sources)
        cmake_path(GET source FILENAME name)
        string(REPLACE "." "_" array "${name}")
        add_custom_command(
            OUTPUT "${array}.h"
            COMMAND "${VKSCOPE_EXAMPLE_GLSLANG}" --quiet -V --vn "${array}" -o "${array}.h" "${source}"
            DEPENDS "${source}"
            VERBATIM)
        list(APPEND headers "${array}.h")
    endforeach()
    add_custom_target(${folder}_shaders DEPENDS ${headers})
    add_dependencies(vkscope_generated ${folder}_shaders) # which the linters need too
    foreach(program IN LISTS ARGN)
        add_dependencies(${program} ${folder}_shaders)
        target_include_directories(${program} SYSTEM PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
    endforeach()
endfunction()

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
file(GLOB examples CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(example IN LISTS examples)
    cmake_path(GET example PARENT_PATH folder)
    add_subdirectory("${folder}")
endforeach()
