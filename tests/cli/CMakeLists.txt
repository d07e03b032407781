add_executable(cli_subject subject.cc)
target_link_libraries(cli_subject PRIVATE adalnkx adamini_test_user)

adamini_test(cli_tests adamini_test_support)
target_compile_definitions(cli_tests PRIVATE ADAMINI_SUBJECT="$<TARGET_FILE:cli_subject>")
add_dependencies(cli_tests adamini cli_subject)
