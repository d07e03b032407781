adamini_layer(adamini_nucleus)
target_link_libraries(adamini_nucleus
  PUBLIC adamini_fdt adamini_storage absl::flat_hash_set absl::node_hash_map
  PRIVATE OpenSSL::Crypto)
