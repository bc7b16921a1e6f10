# A program of its own, so that the ThreadSanitizer build need not compile the other tests.
add_executable(thread_tests stress.c)
target_link_libraries(thread_tests PRIVATE test_support)
vkscope_test_code(thread_tests)
vkscope_add_shards(thread_tests 1)
