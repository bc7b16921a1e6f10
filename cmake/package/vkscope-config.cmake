# find_package(vkscope) gives vkscope::vkscope, the extension's header, and vkscope::command.
include(CMakeFindDependencyMacro)
find_dependency(Vulkan)
include("${CMAKE_CURRENT_LIST_DIR}/vkscope-targets.cmake")
