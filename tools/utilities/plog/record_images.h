#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "fdt/record/record.h"
#include "nucleus/files/schema.h"
#include "storage/log/change.h"

namespace adamini::tools {

// Turns the logged changes of one file into records.
//
// The log has only the changed pieces of a long value. One that began within the entries seen is
// put together, and kept in memory while it exists; any other stays a reference.
class RecordImages {
 public:
  // Fails if the file is ciphered and the code is not its own.
  static absl::StatusOr<RecordImages> Open(std::shared_ptr<const nucleus::Schema> schema,
                                           std::string_view cipher_code);

  const fdt::Fdt& fdt() const { return schema_->fdt(); }
  const fdt::FileOptions& options() const { return schema_->options(); }

  // Takes each of the file's changes, oldest first. After one of a record, its images are in
  // before() and after() until the next call or the end of the change's bytes.
  absl::Status Take(const storage::Change& change);
  // Null for an add, and null for a delete.
  const fdt::Record* before() const { return has_before_ ? &before_.record : nullptr; }
  const fdt::Record* after() const { return has_after_ ? &after_.record : nullptr; }

  // For a refresh of the file, after which its objects' IDs may be used again.
  void ForgetObjects() { objects_.clear(); }

 private:
  struct Image {
    std::string plain;
    fdt::Record record;
  };
  // By ID; no value if it is not known.
  using Objects = std::map<uint64_t, std::optional<std::string>>;

  void ChangeObject(const storage::Change& change);
  absl::Status Decode(std::string_view stored, const Objects& overrides, Image& image) const;

  std::shared_ptr<const nucleus::Schema> schema_;
  std::optional<nucleus::Cipher> cipher_;
  Objects objects_;
  Objects former_;  // what those changed since the last record's change were before
  Image before_;
  Image after_;
  bool has_before_ = false;
  bool has_after_ = false;
};

}  // namespace adamini::tools
