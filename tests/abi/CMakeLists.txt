add_executable(abi_layout layout.c)
target_include_directories(abi_layout PRIVATE ${PROJECT_SOURCE_DIR}/api/include)
target_compile_options(abi_layout PRIVATE -ansi -pedantic-errors -Wstrict-prototypes)
add_test(NAME abi_layout COMMAND abi_layout)

add_test(NAME abi_exports COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/exports.sh $<TARGET_FILE:adalnkx>
  ${PROJECT_SOURCE_DIR}/api/include/adamini.h)
