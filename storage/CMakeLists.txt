adamini_layer(adamini_storage)
target_link_libraries(adamini_storage
  PUBLIC absl::flat_hash_map absl::strings Threads::Threads
  PRIVATE PkgConfig::lmdb PkgConfig::xxhash)
