add_library(adamini_ledger OBJECT ledger.cc tellers.cc)
adamini_configure(adamini_ledger)
target_link_libraries(adamini_ledger PUBLIC adamini_test_user)

add_library(adamini_faulty_disk OBJECT child.cc disk.cc interposer.cc)
adamini_configure(adamini_faulty_disk)

adamini_test(crash_tests
  adamini_ledger adamini_faulty_disk adamini_test_user adamini_test_support adalnkx)
# LMDB must find the program's own pwrite() and its kin.
set_target_properties(crash_tests PROPERTIES ENABLE_EXPORTS ON)
add_dependencies(crash_tests adamini)

function(crash_soak tag amount)
  adamini_soak(${tag}_soak ${CMAKE_COMMAND} -E env ${amount} $<TARGET_FILE:crash_tests> [${tag}])
endfunction()
crash_soak(kill ADAMINI_TEST_KILLS=1000)
crash_soak(power ADAMINI_TEST_POWER_ROUNDS=60)
crash_soak(faults ADAMINI_TEST_FAULT_SWEEPS=2)
crash_soak(damage ADAMINI_TEST_FLIPS=3000)
