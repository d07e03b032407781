file(GLOB samples CONFIGURE_DEPENDS version-*.tar.xz)
foreach(sample IN LISTS samples)
  file(ARCHIVE_EXTRACT INPUT ${sample} DESTINATION ${CMAKE_CURRENT_BINARY_DIR})
endforeach()

adamini_test(recovery_tests adamini_test_user adamini_test_support adamini_api
  nlohmann_json::nlohmann_json)
target_sources(recovery_tests PRIVATE site.cc workload.cc)
set_source_files_properties(samples_test.cc PROPERTIES
  COMPILE_DEFINITIONS ADAMINI_SAMPLES_DIR="${CMAKE_CURRENT_BINARY_DIR}")
add_dependencies(recovery_tests adamini)
