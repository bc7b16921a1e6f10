find_package(Threads REQUIRED)
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)
find_package(Vulkan 1.3.239 REQUIRED)

find_file(VKSCOPE_VK_XML vk.xml REQUIRED
          HINTS "${Vulkan_INCLUDE_DIR}/../share/vulkan/registry"
          DOC "The Vulkan registry that matches the headers")

# Code from one registry does not compile against another's headers, so say it here and not later.
file(STRINGS "${Vulkan_INCLUDE_DIR}/vulkan/vulkan_core.h" header_patch
     REGEX "^#define VK_HEADER_VERSION ")
string(REGEX MATCH "[0-9]+" header_patch "${header_patch}")
file(STRINGS "${VKSCOPE_VK_XML}" same_patch REGEX "<name>VK_HEADER_VERSION</name> ${header_patch}<")
if(NOT same_patch)
    message(FATAL_ERROR "${VKSCOPE_VK_XML} is not the registry of the headers in "
                        "${Vulkan_INCLUDE_DIR}, which have patch version ${header_patch}. "
                        "Set VKSCOPE_VK_XML to the vk.xml that came with them.")
endif()
if(NOT EXISTS "${Vulkan_INCLUDE_DIR}/vulkan/vk_layer.h")
    message(FATAL_ERROR "${Vulkan_INCLUDE_DIR}/vulkan lacks vk_layer.h: install all of Vulkan-Headers.")
endif()
