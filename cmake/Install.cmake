# The manifests, the installed tree and the packages. The build folder has the layout of an
# installed tree, and every path inside either is relative, so both can move.

add_executable(describe_settings scripts/generate/describe_settings.c)
target_link_libraries(describe_settings PRIVATE vkscope_base)

# Writes share/OUTPUT from a template: CMake fills in @NAME@, describe_settings the settings table.
function(vkscope_describe format template output)
    string(MAKE_C_IDENTIFIER "${output}" name)
    set(configured "${VKSCOPE_GENERATED}/${name}.in")
    set(path "${PROJECT_BINARY_DIR}/share/${output}")
    cmake_path(GET output PARENT_PATH folder)
    configure_file("${template}" "${configured}" @ONLY)
    add_custom_command(
        OUTPUT "${path}"
        COMMAND "${CMAKE_COMMAND}" -E make_directory "${PROJECT_BINARY_DIR}/share/${folder}"
        COMMAND describe_settings ${format} "${configured}" "${path}"
        DEPENDS describe_settings "${configured}"
        VERBATIM)
    set_property(GLOBAL APPEND PROPERTY VKSCOPE_DESCRIPTIONS "${path}")
    install(FILES "${path}" DESTINATION "share/${folder}")
endfunction()

set(api_version "${Vulkan_VERSION}")
if(NOT api_version)
    set(api_version 1.3.239) # CMake before 3.23 does not tell
endif()

# A loader refuses an instance extension that is newer than itself, even one that a layer lists, and
# apps such as vulkaninfo enable all that they see.
set(VKSCOPE_OLDEST_LOADER "${api_version}" CACHE STRING "The oldest loader that the build is for")
set(instance_extensions "")
if(VKSCOPE_OLDEST_LOADER VERSION_GREATER_EQUAL 1.3.272)
    set(instance_extensions [[{"name": "VK_EXT_layer_settings", "spec_version": "2"}]])
endif()

# With a second argument, the layer is implicit and that variable switches it on.
function(vkscope_manifest folder)
    set(library_path "lib/libVkLayer_vkscope_webgpu.so")
    cmake_path(RELATIVE_PATH library_path BASE_DIRECTORY "share/${folder}")
    math(EXPR implementation_version
         "${PROJECT_VERSION_MAJOR} * 10000 + ${PROJECT_VERSION_MINOR} * 100 + ${PROJECT_VERSION_PATCH}")

    file(READ include/vkscope/vk_ext_error_scope.h header)
    string(REGEX MATCHALL "PFN_vk[A-Za-z]+EXT\\)\\([ \n]*VkDevice[ ,]" entry_points "${header}")
    list(FILTER entry_points EXCLUDE REGEX "PFN_vk(UncapturedError|DeviceLost)CallbackEXT")
    list(TRANSFORM entry_points REPLACE "PFN_(vk[A-Za-z]+EXT).*" "\"\\1\"")
    list(JOIN entry_points ", " entry_points)

    set(switches "")
    if(ARGC GREATER 1)
        set(switches "
    \"enable_environment\": {\"${ARGV1}\": \"1\"},
    \"disable_environment\": {\"VKSCOPE_DISABLE\": \"1\"},")
    endif()
    vkscope_describe(json layer/json/VkLayer_vkscope_webgpu.json.in
                     "${folder}/VkLayer_vkscope_webgpu.json")
endfunction()

vkscope_manifest(vulkan/implicit_layer.d VKSCOPE_ENABLE)
vkscope_manifest(vulkan/explicit_layer.d)
# The command puts share/vkscope first in the loader's search. With share itself, an install in
# /usr would move every other layer and driver along with this one.
vkscope_manifest(vkscope/vulkan/implicit_layer.d VKSCOPE_COMMAND_ENABLE)

vkscope_describe(man src/cli/vkscope.1.in man/man1/vkscope.1)

get_property(descriptions GLOBAL PROPERTY VKSCOPE_DESCRIPTIONS)
add_custom_target(vkscope_manifests ALL DEPENDS ${descriptions})
if(TARGET vkscope_layer)
    add_dependencies(vkscope_layer vkscope_manifests)
    install(TARGETS vkscope_layer LIBRARY DESTINATION lib)
endif()

set_target_properties(vkscope PROPERTIES EXPORT_NAME command)
set_target_properties(vkscope_header PROPERTIES EXPORT_NAME vkscope)
install(TARGETS vkscope vkscope_header EXPORT vkscope
        RUNTIME DESTINATION bin INCLUDES DESTINATION include)
install(DIRECTORY include/vkscope DESTINATION include)
install(FILES LICENSE README.md DESTINATION share/doc/vkscope OPTIONAL)
install(DIRECTORY docs DESTINATION share/doc/vkscope)

include(CMakePackageConfigHelpers)
write_basic_package_version_file("${VKSCOPE_GENERATED}/vkscope-config-version.cmake"
                                 COMPATIBILITY SameMinorVersion ARCH_INDEPENDENT)
install(EXPORT vkscope NAMESPACE vkscope:: FILE vkscope-targets.cmake
        DESTINATION share/cmake/vkscope)
install(FILES cmake/package/vkscope-config.cmake "${VKSCOPE_GENERATED}/vkscope-config-version.cmake"
        DESTINATION share/cmake/vkscope)
configure_file(cmake/package/vkscope.pc.in "${VKSCOPE_GENERATED}/vkscope.pc" @ONLY)
install(FILES "${VKSCOPE_GENERATED}/vkscope.pc" DESTINATION share/pkgconfig)

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_PACKAGE_VENDOR "The vkscope project")
set(CPACK_PACKAGE_CONTACT "${CPACK_PACKAGE_VENDOR}")
set(CPACK_PACKAGE_DESCRIPTION
    "A wrong call is reported and does nothing, failures can be caught in scopes,\nand a lost device is one clean event.")
set(CPACK_PACKAGE_FILE_NAME "vkscope-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}")
set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE
    GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libvulkan1 (>= ${VKSCOPE_OLDEST_LOADER})")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libvulkan-dev")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
