add_executable(frame_app frame_app.c)
target_link_libraries(frame_app PRIVATE example_common ${CMAKE_DL_LIBS})
