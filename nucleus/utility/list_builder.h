// Builds inverted lists from sorted entries, for loads and new descriptors.
#pragma once

#include "nucleus/utility/administration.h"
#include "storage/file/index_sorter.h"

namespace adamini::nucleus {

// A load flushes when this much has changed, so that its memory does not grow with the file.
void FlushLoad(Administration& admin);

class ListBuilder {
 public:
  ListBuilder();

  void Add(const fdt::KeyList& keys, Isn isn, uint32_t origin = 0);
  // Fails at a duplicate unique value, which it names by "<origin_name> <origin>" if it has one.
  absl::Status Build(Administration& admin, const LoadedFile& file, std::string_view origin_name);

 private:
  storage::IndexSorter sorter_;
};

}  // namespace adamini::nucleus
