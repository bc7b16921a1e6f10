find_package(GTest REQUIRED)
find_program(VKSCOPE_GLSLANG NAMES glslangValidator glslang REQUIRED)
find_program(VKSCOPE_SPIRV_AS spirv-as REQUIRED)

# shaders/NAME becomes shaders/NAME.spv in the build folder.
set(shader_folder "${PROJECT_SOURCE_DIR}/shaders")
file(GLOB_RECURSE shader_files CONFIGURE_DEPENDS RELATIVE "${shader_folder}" "${shader_folder}/*")
set(shader_includes ${shader_files})
list(FILTER shader_includes INCLUDE REGEX "\\.glsl$")
list(TRANSFORM shader_includes PREPEND "${shader_folder}/")
list(FILTER shader_files INCLUDE REGEX "\\.(vert|frag|comp|geom|tesc|tese|mesh|task|rgen|spvasm)$")
set(compile_shader "${CMAKE_CURRENT_SOURCE_DIR}/support/compile_shader.cmake")
foreach(name IN LISTS shader_files)
    set(tool "${VKSCOPE_GLSLANG}")
    if(name MATCHES "spvasm$")
        set(tool "${VKSCOPE_SPIRV_AS}")
    endif()
    set(output "${PROJECT_BINARY_DIR}/shaders/${name}.spv")
    add_custom_command(
        OUTPUT "${output}"
        COMMAND "${CMAKE_COMMAND}" "-DTOOL=${tool}" "-DSOURCE=${shader_folder}/${name}"
                "-DOUTPUT=${output}" -P "${compile_shader}"
        DEPENDS "${shader_folder}/${name}" "${compile_shader}" ${shader_includes}
        COMMENT "Compiling shaders/${name}"
        VERBATIM)
    list(APPEND compiled_shaders "${output}")
endforeach()
add_custom_target(test_shaders DEPENDS ${compiled_shaders})

# Test code gains nothing from the optimizer, and builds several times faster without it.
function(vkscope_test_code target)
    target_compile_options(${target} PRIVATE -O0)
    add_dependencies(${target} vkscope_generated)
endfunction()

file(GLOB runner_sources CONFIGURE_DEPENDS support/runner/*.c support/runner/*.cpp)
add_library(test_runner STATIC ${runner_sources})
target_include_directories(test_runner PUBLIC .)
target_compile_definitions(test_runner PUBLIC
    "VKSCOPE_BUILD_FOLDER=\"${PROJECT_BINARY_DIR}\""
    "VKSCOPE_SOURCE_FOLDER=\"${PROJECT_SOURCE_DIR}\"")
target_link_libraries(test_runner PUBLIC vkscope_base PRIVATE GTest::gtest)
vkscope_test_code(test_runner)

# Registers a GoogleTest executable with ctest, in shards that can run side by side. These are the
# tests that also run under the sanitizers.
add_custom_target(test_suites)
function(vkscope_add_shards target count)
    add_dependencies(test_suites ${target})
    math(EXPR last "${count} - 1")
    foreach(shard RANGE ${last})
        add_test(NAME ${target}_${shard} COMMAND ${target} --gtest_brief=1
                 "--gtest_output=xml:${PROJECT_BINARY_DIR}/test-results/${target}_${shard}.xml")
        set_tests_properties(${target}_${shard} PROPERTIES
            ENVIRONMENT "GTEST_TOTAL_SHARDS=${count};GTEST_SHARD_INDEX=${shard}"
            LABELS suite TIMEOUT 900)
    endforeach()
endfunction()

file(GLOB_RECURSE unit_sources CONFIGURE_DEPENDS unit/*.c)
set(layer_units api/barrier/layouts.c api/barrier/stages.c
    core/object.c core/use_set.c track/subresource_map.c)
list(TRANSFORM layer_units PREPEND "${PROJECT_SOURCE_DIR}/src/")
add_executable(unit_tests ${unit_sources} ${layer_units})
target_link_libraries(unit_tests PRIVATE test_runner
    $<TARGET_NAME_IF_EXISTS:vkscope_report> $<TARGET_NAME_IF_EXISTS:vkscope_shader>)
add_dependencies(unit_tests test_shaders)
vkscope_test_code(unit_tests)
vkscope_add_shards(unit_tests 1)

file(GLOB lavapipe_manifests /usr/share/vulkan/icd.d/lvp_icd*.json)
list(FILTER lavapipe_manifests INCLUDE REGEX "lvp_icd(\\.${CMAKE_SYSTEM_PROCESSOR})?\\.json$")
set(VKSCOPE_LAVAPIPE "${lavapipe_manifests}" CACHE FILEPATH "Lavapipe's manifest")
find_file(VKSCOPE_KHRONOS_LAYER VkLayer_khronos_validation.json REQUIRED
          PATH_SUFFIXES share/vulkan/explicit_layer.d DOC "The Khronos validation layer's manifest")
if(NOT VKSCOPE_LAVAPIPE)
    message(FATAL_ERROR "The tests need lavapipe: install Mesa's Vulkan drivers and configure "
                        "with -UVKSCOPE_LAVAPIPE, or set that to its manifest.")
endif()
# A data folder that holds the Khronos layer and none of the system's other layers.
set(khronos_folder "${CMAKE_CURRENT_BINARY_DIR}/khronos")
file(COPY "${VKSCOPE_KHRONOS_LAYER}" DESTINATION "${khronos_folder}/vulkan/explicit_layer.d")

vkscope_generate(test_commands
    ARGUMENTS "${VKSCOPE_VK_XML}"
    DEPENDS "${VKSCOPE_VK_XML}"
    OUTPUTS test_commands.c test_features.c)
file(GLOB support_sources CONFIGURE_DEPENDS support/*.c support/fixture/*.c)
add_library(test_support STATIC ${support_sources}
    "${VKSCOPE_GENERATED}/test_commands.c" "${VKSCOPE_GENERATED}/test_features.c")
target_link_libraries(test_support PUBLIC test_runner test_driver Vulkan::Vulkan)
target_compile_definitions(test_support PUBLIC
    "LAVAPIPE_MANIFEST=\"${VKSCOPE_LAVAPIPE}\"" "KHRONOS_DATA_FOLDER=\"${khronos_folder}\"")
# Builders let a test's initializers override their defaults.
target_compile_options(test_support PUBLIC
    "$<$<COMPILE_LANGUAGE:C>:-Wno-override-init;-Wno-missing-braces>")
add_dependencies(test_support test_shaders)
foreach(product vkscope_layer vkscope_manifests)
    if(TARGET ${product})
        add_dependencies(test_support ${product})
    endif()
endforeach()
vkscope_test_code(test_support)

file(GLOB_RECURSE layer_sources CONFIGURE_DEPENDS
     api/*.c rules/*.c model/*.c loader/*.c faults/*.c ecosystem/*.c robustness/*.c)
list(FILTER layer_sources EXCLUDE REGEX "/robustness/random/")
add_executable(layer_tests ${layer_sources})
target_link_libraries(layer_tests PRIVATE test_support)
vkscope_test_code(layer_tests)
vkscope_add_shards(layer_tests 2)

file(GLOB random_sources CONFIGURE_DEPENDS robustness/random/*.c)
add_executable(random_tests ${random_sources})
target_link_libraries(random_tests PRIVATE test_support)
vkscope_test_code(random_tests)
vkscope_add_shards(random_tests 1)

file(GLOB scripts CONFIGURE_DEPENDS scripts/*.sh)
foreach(script IN LISTS scripts)
    cmake_path(GET script STEM name)
    add_test(NAME ${name} COMMAND bash "${script}" "${PROJECT_BINARY_DIR}")
    set_tests_properties(${name} PROPERTIES LABELS script SKIP_RETURN_CODE 77 TIMEOUT 600)
endforeach()

file(GLOB projects CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(project IN LISTS projects)
    cmake_path(GET project PARENT_PATH folder)
    add_subdirectory("${folder}")
endforeach()
