add_executable(layer_verdicts layer_verdicts.c)
target_link_libraries(layer_verdicts PRIVATE test_support)
vkscope_test_code(layer_verdicts)

# Node cannot load a test driver that needs a sanitizer's runtime.
if(NOT VKSCOPE_SANITIZE)
    add_test(NAME dawn COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/check" "${PROJECT_BINARY_DIR}")
    set_tests_properties(dawn PROPERTIES LABELS dawn SKIP_RETURN_CODE 77 TIMEOUT 600)
endif()
