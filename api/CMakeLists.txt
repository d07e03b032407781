adamini_layer(adamini_api)
target_include_directories(adamini_api PUBLIC include SYSTEM PRIVATE ${ASIO_INCLUDE_DIR})
target_link_libraries(adamini_api
  PUBLIC adamini_nucleus
  PRIVATE spdlog::spdlog nlohmann_json::nlohmann_json simdjson::simdjson OpenSSL::SSL ICU::uc
          ${CMAKE_DL_LIBS})
