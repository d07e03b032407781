adamini_test(limits_tests adamini_test_user adamini_test_support adalnkx)
add_dependencies(limits_tests adamini)
set_tests_properties(limits_tests PROPERTIES TIMEOUT 300)

# The server's own tests of long frames and of too many connections, under the same cap. A
# sanitizer needs more address space.
if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  add_test(NAME server_limits COMMAND sh -c "ulimit -v 1048576 && exec \"$@\"" sh
    $<TARGET_FILE:adatcp_tests> "Unusable lengths*,A bad frame*,A full server*")
  set_tests_properties(server_limits PROPERTIES
    TIMEOUT 300 PASS_REGULAR_EXPRESSION "All tests passed .* in 3 test cases")
endif()

adamini_soak(abandoned_command_ids_soak
  ${CMAKE_COMMAND} -E env ADAMINI_TEST_COMMAND_IDS=5000000 $<TARGET_FILE:limits_tests> "abandoned*")
