find_package(Threads REQUIRED)
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)
find_package(Vulkan 1.3.239 REQUIRED)

find_file(VKSCOPE_VK_XML vk.xml REQUIRED
          HINTS "${Vulkan_INCLUDE_DIR}/../share/vulkan/registry"
          DOC "The Vulkan registry that matches the headers")
