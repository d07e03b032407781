adamini_layer(adamini_fdt)
target_link_libraries(adamini_fdt
  PUBLIC absl::flat_hash_map absl::inlined_vector absl::statusor absl::str_format absl::strings
         absl::time
  PRIVATE ICU::uc ICU::i18n)
