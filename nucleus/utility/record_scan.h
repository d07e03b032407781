// Reads the records of a file for a utility or an export, in memory that does not grow with it.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "nucleus/utility/administration.h"

namespace adamini::nucleus {

class RecordScan {
 public:
  enum class Order { kPhysical, kIsn, kDescriptor };
  struct Options {
    Order order = Order::kIsn;
    // As L3: a record comes once per value, so not at all for a suppressed null.
    fdt::FieldName descriptor;
    Isn start_isn = 0;  // lower ones are left out
    std::string cipher_code;
    bool long_values = true;  // false leaves them as references, for access()
    // Only the records that this search finds, if there is one. It costs 4 bytes for each.
    std::string search_buffer;
    std::string value_buffer;
  };

  // Uncommitted changes are seen. A FileLoader may work on the same file until its Commit().
  static absl::StatusOr<std::unique_ptr<RecordScan>> Open(Administration& admin, FileNumber number,
                                                          const Options& options);

  const LoadedFile& file() const { return access_.file(); }
  FileAccess& access() { return access_; }

  // False at the end. Throws storage::Error for a malformed record.
  bool Next();
  // Stands on that record, outside the order. False if there is none.
  bool Read(Isn isn);

  // Valid until the scan moves.
  Isn isn() const { return isn_; }
  fdt::Record& record() { return record_; }
  std::string_view compressed() const { return bytes_; }

 private:
  RecordScan(const LoadedFile& file, std::optional<Cipher> cipher, Options options);
  Isn NextIsn();

  Options options_;
  std::optional<Cipher> cipher_;
  FileAccess access_;
  std::optional<std::vector<Isn>> selected_;
  storage::DataStorage::Cursor position_;
  const storage::InvertedList* list_ = nullptr;
  storage::InvertedList::Cursor entry_;
  std::string last_value_;
  uint16_t last_occurrence_ = 0;
  Isn last_isn_ = 0;

  Isn isn_ = 0;
  fdt::Record record_;
  std::string bytes_;
};

}  // namespace adamini::nucleus
