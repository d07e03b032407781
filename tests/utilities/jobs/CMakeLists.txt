adamini_test(utility_job_tests adamini_api adamini_test_user adamini_test_support
             nlohmann_json::nlohmann_json)
target_sources(utility_job_tests PRIVATE workbench.cc)
target_compile_options(utility_job_tests PRIVATE -Wno-missing-field-initializers)
add_dependencies(utility_job_tests adamini)
