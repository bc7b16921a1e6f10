cmake_minimum_required(VERSION 3.22)
project(vkscope VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "A Vulkan layer that gives native programs WebGPU's error model")

option(BUILD_TESTING "Build the tests, which need GoogleTest and glslang" ON)
option(VKSCOPE_WERROR "Treat compiler warnings as errors" OFF)
set(VKSCOPE_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Generate.cmake)

# Builds the C files of some folders of src/, and any generated ones, into a static library.
function(vkscope_library name)
    cmake_parse_arguments(PARSE_ARGV 1 library "" "" "FOLDERS;GENERATED;LINK")
    list(TRANSFORM library_FOLDERS REPLACE "(.+)" "src/\\1/*.c")
    list(TRANSFORM library_GENERATED PREPEND "${VKSCOPE_GENERATED}/")
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${library_FOLDERS})
    add_library(${name} STATIC ${sources} ${library_GENERATED})
    target_link_libraries(${name} PUBLIC ${library_LINK})
    add_dependencies(${name} vkscope_generated)
endfunction()

# What an app needs to use the extension.
add_library(vkscope_header INTERFACE)
target_include_directories(vkscope_header INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
target_link_libraries(vkscope_header INTERFACE Vulkan::Headers)

# What the layer and the command share.
vkscope_library(vkscope_base
    FOLDERS settings webgpu registry util platform
    GENERATED ${VKSCOPE_BASE_GENERATED}
    LINK vkscope_header Threads::Threads ${CMAKE_DL_LIBS} m)
target_include_directories(vkscope_base PUBLIC src "${PROJECT_BINARY_DIR}")

include(cmake/Shader.cmake)
include(cmake/Report.cmake)
include(cmake/Layer.cmake)
include(cmake/Command.cmake)
include(cmake/Install.cmake)
add_subdirectory(examples)

if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()
