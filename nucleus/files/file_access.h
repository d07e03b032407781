// A file, with the means to read its records and large objects.
#pragma once

#include "fdt/record/large_objects.h"
#include "nucleus/files/file_table.h"

namespace adamini::nucleus {

// As fdt::LargeObjects it reads, and if it has a change list it writes through that.
class FileAccess final : public fdt::LargeObjects {
 public:
  FileAccess() = default;
  // `cipher` is null unless the file is ciphered. Both must outlive this.
  FileAccess(const LoadedFile& file, const Cipher* cipher) : file_(&file), cipher_(cipher) {}

  const LoadedFile& file() const { return *file_; }
  storage::FileNumber number() const { return file_->number; }
  storage::File& stored() const { return *file_->stored; }
  const Schema& schema() const { return *file_->schema; }
  const Cipher* cipher() const { return cipher_; }

  // The compressed record: a view of `stored_bytes` or, deciphered, of `*buffer`.
  std::string_view Plain(std::string_view stored_bytes, std::string* buffer) const {
    if (cipher_ == nullptr) return stored_bytes;
    cipher_->Decipher(stored_bytes, buffer);
    return *buffer;
  }
  // `*record` views `*buffer`, so it outlives any change of the file.
  fdt::Response Decode(std::string_view stored_bytes, std::string* buffer,
                       fdt::Record* record) const;
  // For utilities, to which a malformed record is damage. `long_values` moves those in.
  void DecodeOrThrow(const storage::StoredRecord& stored, bool long_values, std::string* buffer,
                     fdt::Record* record);
  fdt::Response DropLargeObjects(const fdt::Record& record);
  // The bytes to store, in `*buffer`. Gives 49.
  fdt::Response Encode(const fdt::Record& record, std::string* buffer) const;

  // Notes writes to large objects in `changes`, as belonging to that record. Without a list they
  // go straight to the file, as a loader wants.
  void LogWritesTo(storage::ChangeList* changes, storage::Isn isn) {
    changes_ = changes;
    isn_ = isn;
  }

  fdt::Response Read(uint64_t id, uint32_t offset, std::span<char> out) override;
  fdt::Response Create(uint64_t* id) override;
  fdt::Response Write(uint64_t id, uint32_t offset, std::string_view bytes) override;
  fdt::Response Truncate(uint64_t id, uint32_t length) override;

 private:
  void Splice(uint64_t id, uint32_t offset, size_t old_size, std::string_view bytes);

  const LoadedFile* file_ = nullptr;
  const Cipher* cipher_ = nullptr;
  storage::ChangeList* changes_ = nullptr;
  storage::Isn isn_ = 0;
};

}  // namespace adamini::nucleus
