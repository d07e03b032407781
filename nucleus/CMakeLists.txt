adamini_layer(adamini_nucleus)
target_link_libraries(adamini_nucleus
  PUBLIC adamini_fdt adamini_storage absl::flat_hash_set absl::node_hash_map
  PRIVATE OpenSSL::Crypto)
file(GLOB read_path CONFIGURE_DEPENDS nucleus.cc context.cc commands/dispatch.cc commands/formats.cc
     commands/multifetch.cc commands/read_*.cc commands/record_reader.cc commands/sequences.cc)
set_source_files_properties(${read_path} PROPERTIES COMPILE_OPTIONS "${adamini_inline}")
