#include "storage/file/file.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"

namespace adamini::storage {
namespace {

[[noreturn]] void ThrowMismatch(const Change& change, const char* part) {
  ThrowDamaged(absl::StrCat("file ", Number(change.file)),
               absl::StrCat("a change of ISN ", change.isn, " does not fit its ", part));
}

}  // namespace

std::vector<SpaceId*> FileControlBlock::Spaces() {
  std::vector<SpaceId*> spaces = {&data.space, &addresses.space, &large_objects.space};
  for (InvertedList::State& list : lists) spaces.push_back(&list.space);
  return spaces;
}

File::File(BufferPool& pool, const FileControlBlock& control)
    : definition_(control.definition),
      top_isn_(control.top_isn),
      reuse_from_(control.reuse_from),
      record_count_(control.record_count),
      data_(pool, control.data, control.addresses),
      large_objects_(pool, control.large_objects) {
  lists_.reserve(control.lists.size());
  for (const InvertedList::State& list : control.lists) lists_.emplace_back(pool, list);
}

FileControlBlock File::ControlBlock() const {
  FileControlBlock control{definition_,           top_isn_,      reuse_from_,
                           record_count_,         data_.state(), address_converter().state(),
                           large_objects_.state()};
  for (const InvertedList& list : lists_) control.lists.push_back(list.state());
  return control;
}

void File::set_definition(std::string definition) {
  definition_ = std::make_shared<const std::string>(std::move(definition));
}

const InvertedList* File::FindList(DescriptorId descriptor) const {
  for (const InvertedList& list : lists_) {
    if (list.state().descriptor == descriptor) return &list;
  }
  return nullptr;
}

InvertedList* File::FindList(DescriptorId descriptor) {
  return const_cast<InvertedList*>(std::as_const(*this).FindList(descriptor));
}

Place File::AddRecord(Isn isn, std::string_view bytes, Place former) {
  RaiseTopIsn(isn);
  ++record_count_;
  return data_.Insert(isn, bytes, former);
}

Place File::Apply(const Change& change, bool forward) {
  const std::string_view from = forward ? change.before : change.after;
  const std::string_view to = forward ? change.after : change.before;
  if (change.kind == Change::Kind::kLargeObject) {
    large_objects_.Write(change.place_or_object, change.offset, to);
    if (to.size() < from.size()) {
      large_objects_.Truncate(change.place_or_object, change.offset + to.size());
    }
    return 0;
  }

  const bool adds = change.kind == (forward ? Change::Kind::kAdd : Change::Kind::kDelete);
  const StoredRecord present = data_.Find(change.isn);
  if (change.isn == 0 || (adds ? present.isn != 0 : present.isn == 0 || present.bytes != from)) {
    ThrowMismatch(change, "record");
  }
  ApplyIndexChanges(change, forward);
  const Place former = forward ? 0 : change.place_or_object;
  if (adds) return AddRecord(change.isn, to, former);
  if (change.kind == Change::Kind::kUpdate) return data_.Replace(change.isn, to, former);
  data_.Remove(change.isn);
  --record_count_;
  reuse_from_ = std::min(reuse_from_, change.isn);
  return 0;
}

// No entry is both added and removed by one change, so their order does not matter.
void File::ApplyIndexChanges(const Change& change, bool forward) {
  for (std::string_view rest = change.index_changes; !rest.empty();) {
    const IndexChange next = TakeIndexChange(rest);
    InvertedList* list = FindList(next.descriptor);
    const IndexEntry entry(next.value, next.occurrence, change.isn);
    if (list == nullptr || next.value.size() > kMaxIndexValue ||
        !(next.added == forward ? list->Insert(entry) : list->Remove(entry))) {
      ThrowMismatch(change, "inverted lists");
    }
  }
}

}  // namespace adamini::storage
