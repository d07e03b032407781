adamini_test(definition_tests adamini_fdt absl::strings)
