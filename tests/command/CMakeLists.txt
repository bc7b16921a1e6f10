add_executable(finding_app finding_app.c)
target_link_libraries(finding_app PRIVATE example_common)

add_executable(fragile_app fragile_app.c)
target_link_libraries(fragile_app PRIVATE example_common)
# The test looks for its line numbers.
target_compile_options(fragile_app PRIVATE -O0 -g)

add_executable(demanding_app demanding_app.c)
target_link_libraries(demanding_app PRIVATE example_common)
