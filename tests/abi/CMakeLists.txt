add_executable(abi_layout layout.c)
target_include_directories(abi_layout PRIVATE ${PROJECT_SOURCE_DIR}/api/include)
target_compile_options(abi_layout PRIVATE -ansi -pedantic-errors -Wstrict-prototypes)
add_test(NAME abi_layout COMMAND abi_layout)
