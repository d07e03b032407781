find_package(Catch2 REQUIRED)

add_library(adamini_test_main OBJECT support/main.cc support/paths.cc)
target_include_directories(adamini_test_main PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(adamini_test_main PUBLIC Catch2::Catch2)
target_compile_options(adamini_test_main PRIVATE -O0)
target_compile_definitions(adamini_test_main PRIVATE ADAMINI_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# A Catch2 program made of the current folder's *_test.cc files; further arguments are libraries.
function(adamini_test name)
  file(GLOB sources CONFIGURE_DEPENDS *_test.cc)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE adamini_test_main ${ARGN})
  target_compile_options(${name} PRIVATE -O0)
  add_test(NAME ${name} COMMAND ${name})
endfunction()

file(GLOB_RECURSE lists CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */CMakeLists.txt)
list(FILTER lists INCLUDE REGEX "/")
foreach(list IN LISTS lists)
  get_filename_component(folder ${list} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
