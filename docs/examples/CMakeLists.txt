# The examples, as a project of their own that uses an installed adamini:
#
#   cmake -S docs/examples -B build/examples -DCMAKE_PREFIX_PATH=PREFIX
#   cmake --build build/examples && ctest --test-dir build/examples
cmake_minimum_required(VERSION 3.22)
project(adamini_examples LANGUAGES C CXX)
enable_testing()

option(EXAMPLES_REQUIRE_ALL "Fail if the tool for an example is missing" OFF)
if(EXAMPLES_REQUIRE_ALL)
  set(required REQUIRED)
endif()

find_package(adamini REQUIRED)
find_package(Catch2 ${required})
find_program(COBC cobc ${required})
find_program(PYTEST pytest ${required})

set(fixture ${PROJECT_SOURCE_DIR}/fixture)
set(library_dir $<TARGET_FILE_DIR:adamini::adalnkx>)

add_executable(raise c/raise.c)
target_link_libraries(raise PRIVATE adamini::adalnkx)
add_test(NAME c COMMAND raise)
set_tests_properties(c PROPERTIES
  ENVIRONMENT ADAMINI_DB=${fixture} PASS_REGULAR_EXPRESSION "after: 5 employees earn 243500")

if(Catch2_FOUND)
  add_executable(transfer_test catch2/transfer_test.cc)
  target_compile_features(transfer_test PRIVATE cxx_std_17)
  target_compile_definitions(transfer_test PRIVATE FIXTURE="${fixture}")
  target_link_libraries(transfer_test PRIVATE adamini::adalnkx
    $<IF:$<VERSION_LESS:${Catch2_VERSION},3>,Catch2::Catch2,Catch2::Catch2WithMain>)
  add_test(NAME catch2 COMMAND transfer_test)
endif()

if(COBC)
  add_custom_command(OUTPUT payraise DEPENDS cobol/raise.cob
    COMMAND ${COBC} -x -fstatic-call -o payraise ${PROJECT_SOURCE_DIR}/cobol/raise.cob
            -I $<TARGET_PROPERTY:adamini::adalnkx,INTERFACE_INCLUDE_DIRECTORIES>
            -L ${library_dir} -ladalnkx -Q -Wl,-rpath,${library_dir})
  add_custom_target(cobol ALL DEPENDS payraise)
  add_test(NAME cobol COMMAND bash ${PROJECT_SOURCE_DIR}/cobol/restart_test.sh
    $<TARGET_FILE:adamini::adamini> ./payraise ${fixture})
endif()

if(PYTEST)
  add_test(NAME pytest COMMAND ${PYTEST} -q -p no:cacheprovider ${PROJECT_SOURCE_DIR}/pytest)
  set_tests_properties(pytest PROPERTIES
    ENVIRONMENT "LD_LIBRARY_PATH=${library_dir};PYTHONDONTWRITEBYTECODE=1")
endif()
