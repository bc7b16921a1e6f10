find_package(SPIRV-Tools REQUIRED CONFIG)
find_path(VKSCOPE_SPIRV_HEADERS spirv/unified1/spirv.h REQUIRED HINTS "${Vulkan_INCLUDE_DIR}"
          DOC "The folder that holds SPIRV-Headers")

set(spirv_h "${VKSCOPE_SPIRV_HEADERS}/spirv/unified1/spirv.h")
set(spirv_enablers "${PROJECT_SOURCE_DIR}/src/registry/spirv_enablers.tsv")
vkscope_generate(spirv_requirements
    ARGUMENTS "${VKSCOPE_VK_XML}" "${spirv_h}" "${spirv_enablers}"
    DEPENDS "${VKSCOPE_VK_XML}" "${spirv_h}" "${spirv_enablers}"
    OUTPUTS spirv_requirements.c)

vkscope_library(vkscope_shader
    FOLDERS shader
    GENERATED spirv_requirements.c
    LINK vkscope_base SPIRV-Tools-static)
target_sources(vkscope_shader PRIVATE src/shader/exception_guard.cpp)
target_include_directories(vkscope_shader SYSTEM PUBLIC "${VKSCOPE_SPIRV_HEADERS}")
set_target_properties(vkscope_shader PROPERTIES CXX_VISIBILITY_PRESET hidden)
