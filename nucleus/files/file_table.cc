#include "nucleus/files/file_table.h"

#include "storage/store.h"

namespace adamini::nucleus {

void FileTable::Reload(storage::Store& store) {
  const auto is_gone = [&](const auto& entry) { return !store.files().contains(entry.first); };
  std::erase_if(files_, is_gone);
  std::erase_if(parsed_from_, is_gone);
  by_number_.assign(store.files().empty() ? 0 : Number(store.files().rbegin()->first) + 1, nullptr);
  for (const auto& [number, stored] : store.files()) {
    LoadedFile& file = files_[number];
    file.number = number;
    file.stored = store.FindFile(number);
    file.incoming.clear();
    if (parsed_from_[number] != stored.definition()) {
      file.schema = Schema::Decode(*stored.definition());
      parsed_from_[number] = stored.definition();
    }
    by_number_[Number(number)] = &file;
  }
  for (const auto& [number, file] : files_) {
    for (const fdt::Constraint& constraint : file.schema->fdt().constraints) {
      const auto primary = files_.find(storage::FileNumber{constraint.primary_file});
      if (primary == files_.end()) continue;
      primary->second.incoming.push_back({static_cast<uint16_t>(number), constraint});
    }
  }
}

}  // namespace adamini::nucleus
