// The loaded files, each with its schema.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "fdt/definition/lf_reply.h"
#include "nucleus/files/schema.h"
#include "storage/file/file.h"

namespace adamini::storage {
class Store;
}

namespace adamini::nucleus {

// As on Linux.
inline constexpr uint32_t kHighestFileNumber = 32000;

struct LoadedFile {
  storage::FileNumber number{};
  storage::File* stored = nullptr;
  std::shared_ptr<const Schema> schema;
  std::vector<fdt::IncomingConstraint> incoming;  // whose primary key is here

  const storage::InvertedList& ListOf(const fdt::Descriptor& descriptor) const {
    return stored->lists()[descriptor.number];
  }
};

class FileTable {
 public:
  // Follows the store's catalog. A file that is still there keeps its LoadedFile.
  void Reload(storage::Store& store);

  // Null if it is not loaded.
  const LoadedFile* Find(uint32_t number) const {
    return number < by_number_.size() ? by_number_[number] : nullptr;
  }
  const LoadedFile* Find(storage::FileNumber number) const { return Find(storage::Number(number)); }
  const std::map<storage::FileNumber, LoadedFile>& all() const { return files_; }

 private:
  std::map<storage::FileNumber, LoadedFile> files_;
  std::map<storage::FileNumber, std::shared_ptr<const std::string>> parsed_from_;
  std::vector<const LoadedFile*> by_number_;
};

}  // namespace adamini::nucleus
