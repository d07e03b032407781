# A library, so that a release build optimises the model too.
file(GLOB sources CONFIGURE_DEPENDS *.cc)
list(FILTER sources EXCLUDE REGEX "_test\\.cc$")
add_library(adamini_simulation OBJECT ${sources})
adamini_configure(adamini_simulation)
target_link_libraries(adamini_simulation PUBLIC adamini_test_user)

adamini_test(simulation_tests adamini_simulation adamini_test_user adamini_test_support adalnkx)
add_dependencies(simulation_tests adamini)

adamini_soak(simulation_soak
  ${CMAKE_COMMAND} -E env ADAMINI_TEST_CALLS=10000000 $<TARGET_FILE:simulation_tests>)
