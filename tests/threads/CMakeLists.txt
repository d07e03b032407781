adamini_test(threads_tests adamini_ledger adamini_test_user adamini_test_support adalnkx)
add_dependencies(threads_tests adamini)

adamini_soak(threads_soak
  ${CMAKE_COMMAND} -E env ADAMINI_TEST_THREAD_FACTOR=100 $<TARGET_FILE:threads_tests>)
