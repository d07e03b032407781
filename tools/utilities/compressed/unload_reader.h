#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "fdt/record/record.h"
#include "nucleus/security/cipher.h"
#include "tools/utilities/compressed/unload_format.h"
#include "tools/utilities/frame/job.h"

namespace adamini::tools {

// The files and records of one container.
//
//   while (reader.NextFile()) while (reader.NextRecord()) reader.Decode(fdt, record);
//   RETURN_IF_FAILED(reader.status());
class UnloadReader {
 public:
  explicit UnloadReader(std::unique_ptr<ContainerReader> container)
      : container_(std::move(container)) {}

  // Passes over what is left of the current file. Both are false at the end and after a failure.
  bool NextFile();
  bool NextRecord();
  const absl::Status& status() const { return status_; }

  const UnloadedFile& file() const { return file_; }
  bool ciphered() const { return lock_.has_value(); }
  // Must succeed before a record of the file is decoded. A plain file needs no code.
  absl::Status Unlock(std::string_view cipher_code);
  uint32_t isn() const { return isn_; }
  // Fills `record` with views that last until the next record. `fdt` begins with the file's fields.
  absl::Status Decode(const fdt::Fdt& fdt, fdt::Record& record);
  std::string_view compressed() const { return compressed_; }  // after Decode

  const ContainerReader& container() const { return *container_; }

 private:
  bool Advance();
  absl::Status ParseFile(std::string_view entry);

  std::unique_ptr<ContainerReader> container_;
  absl::Status status_;
  bool pending_ = false;  // the container stands on an entry that has not been taken
  UnloadedFile file_;
  std::optional<nucleus::Cipher::Lock> lock_;
  std::optional<nucleus::Cipher> cipher_;
  uint32_t isn_ = 0;
  std::string_view stored_;
  std::string_view compressed_;
  std::string deciphered_;
  std::vector<fdt::ObjectReference> references_;
};

// The records of an unload and those concatenated to it, which must have the same fields.
class UnloadInput {
 public:
  static absl::StatusOr<UnloadInput> Open(const Job& job, std::string_view dd,
                                          const std::string& cipher_code);

  const UnloadedFile& file() const { return parts_.front().file(); }
  bool ciphered() const { return parts_.front().ciphered(); }
  uint64_t record_count() const;

  // False at the end and after a failure.
  bool Next();
  const absl::Status& status() const { return status_; }
  UnloadReader& current() { return parts_[part_]; }
  // "EBAND (path), record 7 (ISN 12)"
  std::string Place() const;

 private:
  std::vector<UnloadReader> parts_;
  size_t part_ = 0;
  uint64_t count_in_part_ = 0;
  absl::Status status_;
};

// Whether records compressed for `source` are records of `target`, which may have further fields
// at its end and other descriptors.
absl::Status CheckSameFields(const fdt::Fdt& source, const fdt::Fdt& target);

}  // namespace adamini::tools
