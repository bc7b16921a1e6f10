if(NOT VKSCOPE_EXAMPLE_GLSLANG)
    message(STATUS "Leaving out the recovery example, which needs glslang")
    return()
endif()

foreach(program vkscope_recovery vkscope_careless)
    add_executable(${program} main.c renderer.c pipeline.c)
    target_link_libraries(${program} PRIVATE example_common)
endforeach()
example_shaders(recovery vkscope_recovery vkscope_careless)
# It is careless with its images too.
target_sources(vkscope_careless PRIVATE ../common/image.c)
target_compile_definitions(vkscope_careless PRIVATE CARELESS)
