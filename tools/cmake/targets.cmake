# Gives a target the project's include root and warnings.
function(adamini_configure target)
  target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR})
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wno-missing-field-initializers
    $<$<CXX_COMPILER_ID:Clang>:-Wthread-safety> $<$<BOOL:${ADAMINI_WERROR}>:-Werror>)
endfunction()

# One layer of the product: every source file below the current folder.
function(adamini_layer target)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
  add_library(${target} STATIC ${sources})
  adamini_configure(${target})
endfunction()
