add_library(faulty_link MODULE faulty_link.c)
target_include_directories(faulty_link PRIVATE ${PROJECT_SOURCE_DIR})

adamini_test(run_tests adamini_test_support)
add_dependencies(run_tests adamini adalnkx faulty_link)
