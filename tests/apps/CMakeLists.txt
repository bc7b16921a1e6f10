# A sanitized layer cannot be loaded into an app that was built without the sanitizer.
if(VKSCOPE_SANITIZE)
    return()
endif()

add_library(frame_hashes MODULE frame_hashes.c)
target_link_libraries(frame_hashes PRIVATE ${CMAKE_DL_LIBS})

foreach(driver lavapipe swiftshader)
    add_test(NAME apps_on_${driver}
             COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/check" "${PROJECT_BINARY_DIR}" ${driver})
    set_tests_properties(apps_on_${driver} PROPERTIES LABELS apps SKIP_RETURN_CODE 77 TIMEOUT 300)
endforeach()
