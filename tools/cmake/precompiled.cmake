# Clang spends half its time on the same library headers, so CI's instrumented builds parse them
# once. target_precompile_headers would tie the result to one build folder, and ccache could then
# not serve another clone. The builds with GCC still show up a missing include.
set(ADAMINI_PRECOMPILED_DIR "" CACHE PATH "Where Clang keeps precompiled headers; empty for none")

# Sets `options` to what a target needs for the header `name`. Further arguments are the target's
# flags that the header must agree with.
function(adamini_precompile options name)
  set(${options} "" PARENT_SCOPE)
  if(NOT ADAMINI_PRECOMPILED_DIR)
    return()
  endif()
  set(text "")
  foreach(header algorithm array atomic chrono condition_variable deque filesystem functional map
      memory mutex optional set span string thread vector absl/container/flat_hash_map.h
      absl/status/statusor.h absl/strings/str_cat.h absl/strings/str_format.h
      absl/strings/str_split.h)
    string(APPEND text "#include <${header}>\n")
  endforeach()
  file(CONFIGURE OUTPUT ${ADAMINI_PRECOMPILED_DIR}/${name}.h CONTENT "${text}")
  separate_arguments(flags UNIX_COMMAND "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_DEBUG}")
  execute_process(
    COMMAND ${CMAKE_CXX_COMPILER} ${flags} ${ARGN} -std=c++${CMAKE_CXX_STANDARD} -fPIC
      -fvisibility=hidden -fvisibility-inlines-hidden -fpch-instantiate-templates
      -Xclang -fno-pch-timestamp -x c++-header ${name}.h -o ${name}.pch
    WORKING_DIRECTORY ${ADAMINI_PRECOMPILED_DIR} COMMAND_ERROR_IS_FATAL ANY)
  set(${options}
    "$<$<COMPILE_LANGUAGE:CXX>:-fPIC;-include-pch;${ADAMINI_PRECOMPILED_DIR}/${name}.pch>"
    PARENT_SCOPE)
endfunction()
