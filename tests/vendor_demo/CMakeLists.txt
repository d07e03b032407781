add_executable(vendor_demo_reader read_file.c)
target_link_libraries(vendor_demo_reader PRIVATE adalnkx)

find_package(Python3 COMPONENTS Interpreter)
if(Python3_FOUND)
  add_test(NAME vendor_demo
    COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/compare.py
            $<TARGET_FILE:vendor_demo_reader> ${PROJECT_SOURCE_DIR}/../shared/corpus/vendor-demo)
  set_tests_properties(vendor_demo PROPERTIES SKIP_RETURN_CODE 77)
endif()
# Only the C++ driver links the runtime that a sanitized library needs.
set_target_properties(vendor_demo_reader PROPERTIES LINKER_LANGUAGE CXX)
