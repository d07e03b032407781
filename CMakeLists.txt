cmake_minimum_required(VERSION 3.22)
project(adamini VERSION 0.1.0 DESCRIPTION "An Adabas nucleus inside the calling process"
        LANGUAGES C CXX)

option(ADAMINI_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(ADAMINI_WERROR "Treat compiler warnings in the source as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

include(tools/cmake/dependencies.cmake)
include(tools/cmake/targets.cmake)

add_subdirectory(fdt)
add_subdirectory(storage)
add_subdirectory(nucleus)
add_subdirectory(api)
add_subdirectory(tools)

if(ADAMINI_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
