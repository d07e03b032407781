# Without the project's flags: it is loaded before a sanitizer's runtime.
add_library(adamini_interrupter MODULE interrupter.cc)
target_compile_options(adamini_interrupter PRIVATE -fno-sanitize=all)
target_link_options(adamini_interrupter PRIVATE -fno-sanitize=all)

adamini_test(recovery_tests adamini_test_user adamini_test_support adamini_api
  nlohmann_json::nlohmann_json)
target_sources(recovery_tests PRIVATE site.cc workload.cc)
set_source_files_properties(interruption_test.cc PROPERTIES
  COMPILE_DEFINITIONS ADAMINI_INTERRUPTER="$<TARGET_FILE:adamini_interrupter>")
add_dependencies(recovery_tests adamini adamini_interrupter)
set_tests_properties(recovery_tests PROPERTIES COST 100)  # the longest starts first
