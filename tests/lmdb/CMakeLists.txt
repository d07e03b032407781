adamini_test(lmdb_tests adamini_storage adamini_test_support)

adamini_soak(lmdb_soak ${CMAKE_COMMAND} -E env ADAMINI_TEST_FLIPS=20000 $<TARGET_FILE:lmdb_tests>)
