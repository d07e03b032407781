#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "fdt/record/record.h"
#include "nucleus/files/file_table.h"
#include "tools/utilities/compressed/unload_format.h"
#include "tools/utilities/frame/statement.h"
#include "tools/utilities/sequential/container_writer.h"

namespace adamini::tools {

UnloadedFile DescriptionOf(const nucleus::LoadedFile& file);

// The statement's CODE if the file is ciphered, so that its unload is too; otherwise nothing.
std::string CipherCodeOf(const nucleus::LoadedFile& file, const Statement& statement);

// Writes the same files and records to each of its outputs.
class UnloadWriter {
 public:
  explicit UnloadWriter(std::vector<ContainerWriter*> outputs) : outputs_(std::move(outputs)) {}

  // Unless `cipher_code` is empty, the file's records are enciphered with it.
  absl::Status BeginFile(const UnloadedFile& file, std::string_view cipher_code);
  // The record is normalised and holds its large objects itself.
  absl::Status Add(uint32_t isn, const fdt::Record& record);

  uint64_t count() const { return count_; }  // of this file's records
  uint64_t compressed_bytes() const { return compressed_bytes_; }

 private:
  absl::Status Write();

  std::vector<ContainerWriter*> outputs_;
  std::optional<nucleus::Cipher> cipher_;
  std::string compressed_;
  std::string enciphered_;
  std::string entry_;
  uint64_t count_ = 0;
  uint64_t compressed_bytes_ = 0;
};

}  // namespace adamini::tools
