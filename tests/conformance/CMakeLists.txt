# Each folder of call scripts is one test. The *_test.cc files hold what a script cannot say.
foreach(folder IN ITEMS buffers holding reading searching sessions updating)
  file(GLOB scripts CONFIGURE_DEPENDS ${folder}/*.calls)
  add_test(NAME conformance_${folder}
           COMMAND adamini run ${scripts} --db ${CMAKE_CURRENT_SOURCE_DIR}/fixtures)
  set_tests_properties(conformance_${folder} PROPERTIES FAIL_REGULAR_EXPRESSION ": skipped ")
endforeach()

adamini_test(conformance_tests adamini_test_user adamini_test_support adamini_api)
add_dependencies(conformance_tests adamini)
set_tests_properties(conformance_tests PROPERTIES TIMEOUT 300)
