# The layer's objects go whole into both libraries: nothing inside refers to the C entry points.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
add_library(adamini_api_objects OBJECT ${sources})
adamini_configure(adamini_api_objects)
file(GLOB_RECURSE call_path CONFIGURE_DEPENDS link/*.cc database/*.cc)
set_source_files_properties(${call_path} PROPERTIES COMPILE_OPTIONS "${adamini_lto}")
target_include_directories(adamini_api_objects PUBLIC include)
target_include_directories(adamini_api_objects SYSTEM PRIVATE ${ASIO_INCLUDE_DIR})
target_link_libraries(adamini_api_objects
  PUBLIC adamini_nucleus
  PRIVATE spdlog::spdlog nlohmann_json::nlohmann_json simdjson::simdjson OpenSSL::SSL ICU::uc
          ${CMAKE_DL_LIBS})

# For the program and the tests, which also use the C++ behind the entry points.
add_library(adamini_api STATIC)
target_link_libraries(adamini_api PUBLIC adamini_api_objects)

add_library(adalnkx SHARED)
add_library(adamini::adalnkx ALIAS adalnkx)
target_link_libraries(adalnkx PRIVATE adamini_api_objects)
target_include_directories(adalnkx INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:inc>)
# nodelete: dlclose() must not unmap the destructors of thread-local state and open databases.
target_link_options(adalnkx PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map LINKER:-z,nodelete
  LINKER:--as-needed)
if(adamini_lto)
  target_link_options(adalnkx PRIVATE -flto=auto)
endif()
set_target_properties(adalnkx PROPERTIES LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
add_custom_command(TARGET adalnkx POST_BUILD
  COMMAND ${CMAKE_COMMAND} -E create_symlink libadalnkx.so $<TARGET_FILE_DIR:adalnkx>/libadalnk.so)
