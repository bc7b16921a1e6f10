find_program(VKSCOPE_EXAMPLE_GLSLANG NAMES glslangValidator glslang)
if(NOT VKSCOPE_EXAMPLE_GLSLANG)
    message(STATUS "Leaving out the recovery example, which needs glslang")
    return()
endif()

# shaders/recovery/lit.frag becomes the array lit_frag in lit_frag.h.
foreach(name screen.vert lit.frag simple.frag)
    string(REPLACE "." "_" array "${name}")
    set(source "${PROJECT_SOURCE_DIR}/shaders/recovery/${name}")
    add_custom_command(
        OUTPUT "${array}.h"
        COMMAND "${VKSCOPE_EXAMPLE_GLSLANG}" --quiet -V --vn "${array}" -o "${array}.h" "${source}"
        DEPENDS "${source}"
        VERBATIM)
    list(APPEND shader_headers "${array}.h")
endforeach()
add_custom_target(recovery_shaders DEPENDS ${shader_headers})
add_dependencies(vkscope_generated recovery_shaders) # which the linters need too

foreach(program vkscope_recovery vkscope_careless)
    add_executable(${program} main.c renderer.c image.c pipeline.c)
    add_dependencies(${program} recovery_shaders)
    target_include_directories(${program} SYSTEM PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
    target_link_libraries(${program} PRIVATE example_common)
endforeach()
target_compile_definitions(vkscope_careless PRIVATE CARELESS)
