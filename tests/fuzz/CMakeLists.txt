if(NOT ADAMINI_FUZZ)
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_executable(adamini_fuzz ${sources} ../support/paths.cc ../support/user.cc)
set_source_files_properties(../support/paths.cc PROPERTIES
  COMPILE_DEFINITIONS ADAMINI_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(adamini_fuzz PRIVATE -Wall -Wextra -Wno-missing-field-initializers)
target_include_directories(adamini_fuzz PRIVATE ${PROJECT_SOURCE_DIR}/api/include)
target_link_libraries(adamini_fuzz PRIVATE adamini_tools)
target_link_options(adamini_fuzz PRIVATE -fsanitize=fuzzer)

set(ADAMINI_FUZZ_SECONDS 120 CACHE STRING "How long the soak test runs each fuzz target")

# The short form runs the seeds and mutations of them up to `runs` inputs. The long form keeps its
# corpus from one run to the next. Further arguments go to libFuzzer. Its entropic schedule is off
# because with this much code it takes three quarters of the time.
function(adamini_fuzz_target name runs)
  set(fuzz $<TARGET_FILE:adamini_fuzz> --target=${name} -entropic=0 -len_control=10 -max_len=8192 -timeout=60
    -malloc_limit_mb=1024 -artifact_prefix=${name}- ${ARGN})
  add_test(NAME fuzz_${name} COMMAND ${fuzz} --corpus= -seed=1 -runs=${runs})
  set_tests_properties(fuzz_${name} PROPERTIES LABELS fuzz)
  adamini_soak(fuzz_${name}_soak ${fuzz} --corpus=corpus/${name}
    -max_total_time=${ADAMINI_FUZZ_SECONDS} -print_final_stats=1)
  set_tests_properties(fuzz_${name}_soak PROPERTIES LABELS "soak;fuzz")
endfunction()

adamini_fuzz_target(adatcp_frames 2000)
adamini_fuzz_target(calls 800)
adamini_fuzz_target(compressed_records 2000)
adamini_fuzz_target(fixtures 100)
adamini_fuzz_target(format_buffers 3000)
adamini_fuzz_target(log_entries 5000)
adamini_fuzz_target(notations 2000)
adamini_fuzz_target(open_buffers 1000)
adamini_fuzz_target(options 3000)
adamini_fuzz_target(parameters 3000)
adamini_fuzz_target(record_files 800)
adamini_fuzz_target(scripts 600)
adamini_fuzz_target(search_buffers 3000)
adamini_fuzz_target(stored_definitions 2000)

# The utilities write a report for every input.
adamini_fuzz_target(capture_positions 100 -close_fd_mask=3)
adamini_fuzz_target(cards 700 -close_fd_mask=3)
adamini_fuzz_target(containers 1000 -close_fd_mask=3)
adamini_fuzz_target(delta_bases 50 -close_fd_mask=3)
adamini_fuzz_target(extracts 200 -close_fd_mask=3)
adamini_fuzz_target(isn_files 100 -close_fd_mask=3)
adamini_fuzz_target(log_copies 150 -close_fd_mask=3)
adamini_fuzz_target(recovery_logs 500 -close_fd_mask=3)
adamini_fuzz_target(saves 150 -close_fd_mask=3)
adamini_fuzz_target(selections 300 -close_fd_mask=3)
adamini_fuzz_target(sequential_files 300 -close_fd_mask=3)
adamini_fuzz_target(transports 100 -close_fd_mask=3)
adamini_fuzz_target(unloads 200 -close_fd_mask=3)
