// What the nucleus knows about a file's records, parsed from its file control block.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "fdt/definition/file_definition.h"
#include "fdt/descriptor/descriptors.h"
#include "nucleus/security/cipher.h"

namespace adamini::nucleus {

// Immutable once made. Compiled formats and searches keep theirs alive.
struct Schema {
  Schema(fdt::FileDefinition file_definition, int64_t changed_at, std::optional<Cipher::Lock> lock);
  Schema(const Schema&) = delete;
  Schema& operator=(const Schema&) = delete;

  // Throws storage::Error if the bytes are damaged or of a later version.
  static std::shared_ptr<const Schema> Decode(std::string_view stored);
  std::string Encode() const;

  const fdt::Fdt& fdt() const { return definition.fdt; }
  const fdt::FileOptions& options() const { return definition.options; }
  // Of the compressed record: the largest block of Adabas, or the five of a spanned record.
  size_t max_record_length() const { return options().spanned ? 5 * 32767 : 32767; }

  fdt::FileDefinition definition;
  fdt::Descriptors descriptors;  // indexed()[i] has the stored file's lists()[i]
  int64_t changed_at;            // microseconds since 1970
  std::optional<Cipher::Lock> lock;
  std::string collation_version;  // of the keys in the inverted lists
  std::vector<int> system_fields;
  bool has_long_values = false;  // LA or LB fields
};

}  // namespace adamini::nucleus
