# The vkscope command. It finds the layer in ../lib and ../share.
file(GLOB_RECURSE command_sources CONFIGURE_DEPENDS src/cli/*.c)
add_executable(vkscope ${command_sources})
target_link_libraries(vkscope PRIVATE vkscope_report vkscope_base)
target_compile_definitions(vkscope PRIVATE "VKSCOPE_VERSION=\"${PROJECT_VERSION}\"")
set_target_properties(vkscope PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
