add_test(NAME app_check COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/test_check.py")
set_tests_properties(app_check PROPERTIES LABELS apps TIMEOUT 120)

# A sanitized layer cannot be loaded into an app that was built without the sanitizer.
if(VKSCOPE_SANITIZE)
    return()
endif()

# The check compiles its own copy. This one is for the compiler's warnings and for clang-tidy.
add_library(frame_hashes OBJECT frame_hashes.c)

foreach(driver lavapipe swiftshader)
    add_test(NAME apps_on_${driver}
             COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/check" "${PROJECT_BINARY_DIR}" ${driver})
    set_tests_properties(apps_on_${driver} PROPERTIES LABELS apps SKIP_RETURN_CODE 77 TIMEOUT 300)
endforeach()
