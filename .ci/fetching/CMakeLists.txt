# Somebody else's project, which takes adamini in with FetchContent.
cmake_minimum_required(VERSION 3.22)
project(fetching LANGUAGES C)

include(FetchContent)
FetchContent_Declare(adamini GIT_REPOSITORY ${URL} GIT_TAG ${COMMIT})
FetchContent_MakeAvailable(adamini)

add_executable(raise ${adamini_SOURCE_DIR}/docs/examples/c/raise.c)
target_link_libraries(raise PRIVATE adamini::adalnkx)

enable_testing()
add_test(NAME raise COMMAND raise)
set_tests_properties(raise PROPERTIES
  ENVIRONMENT ADAMINI_DB=${adamini_SOURCE_DIR}/docs/examples/fixture
  PASS_REGULAR_EXPRESSION "after: 5 employees earn 243500")
