adamini_test(limits_tests adamini_test_user adamini_test_support adalnkx)
set_tests_properties(limits_tests PROPERTIES TIMEOUT 300)

adamini_soak(abandoned_command_ids_soak
  ${CMAKE_COMMAND} -E env ADAMINI_TEST_COMMAND_IDS=5000000 $<TARGET_FILE:limits_tests> "abandoned*")
