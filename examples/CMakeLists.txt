# Each folder with a CMakeLists.txt is an example. They use Vulkan and the extension's header only.
# With line numbers, for `vkscope sweep` to name their call sites.
add_compile_options(-g)
file(GLOB common_sources CONFIGURE_DEPENDS common/*.c)
add_library(example_common STATIC ${common_sources})
target_include_directories(example_common PUBLIC .)
target_link_libraries(example_common PUBLIC vkscope_header Vulkan::Vulkan)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
file(GLOB examples CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(example IN LISTS examples)
    cmake_path(GET example PARENT_PATH folder)
    add_subdirectory("${folder}")
endforeach()
