file(GLOB samples CONFIGURE_DEPENDS *.tar.xz)
foreach(sample IN LISTS samples)
  file(ARCHIVE_EXTRACT INPUT ${sample} DESTINATION ${CMAKE_CURRENT_BINARY_DIR})
endforeach()

adamini_test(formats_tests
  adamini_test_user adamini_test_support adalnkx PkgConfig::lmdb PkgConfig::xxhash)
target_compile_definitions(formats_tests PRIVATE ADAMINI_SAMPLES_DIR="${CMAKE_CURRENT_BINARY_DIR}")
add_dependencies(formats_tests adamini)
