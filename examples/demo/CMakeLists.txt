add_executable(vkscope_demo demo.c)
target_link_libraries(vkscope_demo PRIVATE example_common)
