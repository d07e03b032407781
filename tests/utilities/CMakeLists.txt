adamini_test(utilities_tests adamini_tools)

find_package(Python3 REQUIRED COMPONENTS Interpreter)
set(round_trip ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/round_trip.py $<TARGET_FILE:adamini>)
add_test(NAME utilities_round_trip COMMAND ${round_trip} --records 300)
add_test(NAME utilities_round_trip_demo
         COMMAND ${round_trip} --fixture ${PROJECT_SOURCE_DIR}/../shared/corpus/vendor-demo)
set_tests_properties(utilities_round_trip_demo PROPERTIES SKIP_RETURN_CODE 77)
adamini_soak(utilities_round_trip_million ${round_trip} --records 1000000 --memory-limit 256)
add_test(NAME utilities_terminal
         COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/terminal_test.py $<TARGET_FILE:adamini>)
