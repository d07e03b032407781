include(CheckCXXCompilerFlag)

# A call takes tens of nanoseconds, of which __tls_get_addr would be a visible part.
check_cxx_compiler_flag(-mtls-dialect=gnu2 ADAMINI_HAS_TLS_DESCRIPTORS)

# Objects on a call's path carry both machine code and GCC's intermediate code. Only the shared
# library is linked from the latter: every other link would pay for it and gain nothing.
set(adamini_lto "")
if(ADAMINI_LTO AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_BUILD_TYPE STREQUAL "Release")
  set(adamini_lto -flto -ffat-lto-objects -DADAMINI_LTO)
  add_link_options($<$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>:-fno-lto>)
endif()

set(adamini_coverage "")
if(ADAMINI_FUZZ)
  set(adamini_coverage -fsanitize=fuzzer-no-link)
endif()
adamini_precompile(adamini_precompiled product ${adamini_coverage})

# Gives a target the project's include root, warnings and code generation.
function(adamini_configure target)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wno-missing-field-initializers -fno-semantic-interposition
    $<$<CXX_COMPILER_ID:Clang>:-Wthread-safety>
    # GCC 12 reports overlapping copies inside std::string where there are none.
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
    $<$<BOOL:${ADAMINI_HAS_TLS_DESCRIPTORS}>:-mtls-dialect=gnu2>
    ${adamini_coverage} "${adamini_precompiled}"
    $<$<BOOL:${ADAMINI_WERROR}>:-Werror>)
endfunction()

# One layer of the product: every source file below the current folder.
function(adamini_layer target)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
  add_library(${target} STATIC ${sources})
  adamini_configure(${target})
  target_compile_options(${target} PRIVATE ${adamini_lto})
endfunction()
