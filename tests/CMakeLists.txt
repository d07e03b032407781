find_package(Catch2 REQUIRED)
set(ADAMINI_WERROR OFF)  # it is for the product's source
adamini_precompile(test_precompiled tests)

add_library(adamini_test_main OBJECT support/main.cc support/paths.cc)
target_include_directories(adamini_test_main PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(adamini_test_main PUBLIC Catch2::Catch2)
target_compile_options(adamini_test_main PRIVATE -O0)
set_source_files_properties(support/paths.cc PROPERTIES
  COMPILE_DEFINITIONS ADAMINI_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# What the tests labelled "threads" need: all that a ThreadSanitizer build has to compile.
add_custom_target(thread_tests)

# A Catch2 program made of the current folder's *_test.cc files; further arguments are libraries.
function(adamini_test name)
  file(GLOB sources CONFIGURE_DEPENDS *_test.cc)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE adamini_test_main ${ARGN})
  target_compile_options(${name} PRIVATE -O0 "${test_precompiled}")
  add_test(NAME ${name} COMMAND ${name})
  foreach(source IN LISTS sources)
    file(STRINGS ${source} tagged REGEX "\\[threads\\]")
    if(tagged)
      add_test(NAME ${name}_threads CONFIGURATIONS threads COMMAND ${name} [threads])
      set_tests_properties(${name}_threads PROPERTIES LABELS threads)
      add_dependencies(thread_tests ${name})
      break()
    endif()
  endforeach()
endfunction()

# A long test that only `tools/run.sh soak` runs; further arguments are its command.
function(adamini_soak name)
  add_test(NAME ${name} CONFIGURATIONS soak COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES LABELS soak TIMEOUT 14400)
endfunction()

file(GLOB_RECURSE lists CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */CMakeLists.txt)
list(FILTER lists INCLUDE REGEX "/")
foreach(list IN LISTS lists)
  get_filename_component(folder ${list} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
