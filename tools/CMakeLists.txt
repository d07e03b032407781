# An object library, because each subcommand registers itself and nothing else refers to it.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/cli/main.cc)
add_library(adamini_tools OBJECT ${sources})
adamini_configure(adamini_tools)
target_link_libraries(adamini_tools
  PUBLIC adamini_api nlohmann_json::nlohmann_json PkgConfig::libedit PkgConfig::xxhash
         ${CMAKE_DL_LIBS})

add_executable(adamini cli/main.cc)
add_executable(adamini::adamini ALIAS adamini)
adamini_configure(adamini)
target_compile_definitions(adamini PRIVATE ADAMINI_VERSION="${PROJECT_VERSION}")
target_link_libraries(adamini PRIVATE adamini_tools CLI11::CLI11)
