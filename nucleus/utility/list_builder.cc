#include "nucleus/utility/list_builder.h"

#include <algorithm>

#include "nucleus/update/key_checks.h"

namespace adamini::nucleus {
namespace {

constexpr uint64_t kLoadPoolBytes = uint64_t{16} << 20;
constexpr size_t kSortBytes = size_t{16} << 20;

// As every value is but a repeated one, where the list was empty at first.
bool IsAboveAllValues(const storage::InvertedList& list, const storage::IndexEntry& entry) {
  storage::InvertedList::Cursor last;
  last.SeekLast(list);
  return !last.valid() || (last.entry() < entry && !last.entry().SameValue(entry));
}

}  // namespace

void FlushLoad(Administration& admin) {
  admin.store().FlushAbove(std::min(kLoadPoolBytes, admin.shared().parameters.store.pool_bytes));
}

ListBuilder::ListBuilder() : sorter_(kSortBytes) {}

void ListBuilder::Add(const fdt::KeyList& keys, Isn isn, uint32_t origin) {
  for (const fdt::KeyEntry& key : keys.entries) {
    sorter_.Add({key.descriptor, {key.key, key.occurrence, isn}, origin});
  }
}

absl::Status ListBuilder::Build(Administration& admin, const LoadedFile& file,
                                std::string_view origin_name) {
  std::string key;
  for (storage::IndexSorter::Item item; sorter_.Next(&item); FlushLoad(admin)) {
    const fdt::Descriptor& descriptor = file.schema->descriptors.indexed()[item.list];
    storage::InvertedList& list = file.stored->lists()[item.list];
    Isn owner = 0;
    if (descriptor.unique && !IsAboveAllValues(list, item.entry)) {
      item.entry.CopyValue(&key);
      owner = FindIsnWithKey(list, key, UniqueWithin(descriptor, item.entry.occurrence),
                             item.entry.isn);
    }
    if (owner == 0) {
      list.Insert(item.entry);
      continue;
    }
    const std::string where =
        item.origin != 0 ? Words(origin_name, " ", item.origin) : Words("ISN ", item.entry.isn);
    return absl::AlreadyExistsError(Words(where, ", field ", descriptor.name, ": the value ",
                                          DescribeKey(descriptor, key), " must be unique, and ISN ",
                                          owner, " has it already"));
  }
  return absl::OkStatus();
}

}  // namespace adamini::nucleus
