if(NOT VKSCOPE_EXAMPLE_GLSLANG)
    message(STATUS "Leaving out the portable example, which needs glslang")
    return()
endif()

add_executable(vkscope_portable main.c renderer.c pipelines.c)
target_link_libraries(vkscope_portable PRIVATE example_common)
example_shaders(portable vkscope_portable)
