add_executable(traced_program traced_program.cc)
target_link_libraries(traced_program PRIVATE adamini_test_user adalnkx Threads::Threads)

adamini_test(trace_tests adamini_test_support nlohmann_json::nlohmann_json)
add_dependencies(trace_tests adamini traced_program)
