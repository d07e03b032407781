#include "storage/log/change.h"

#include <algorithm>
#include <cstddef>

namespace adamini::storage {
namespace {

// A list keeps this much memory between transactions.
constexpr size_t kKeptCapacity = size_t{1} << 20;

// Followed by the before-image, the after-image and the index changes.
struct ChangeHeader {
  Change::Kind kind;
  FileNumber file;
  Isn isn;
  uint64_t place_or_object;
  uint32_t offset;
  uint32_t before_size;
  uint32_t after_size;
  uint32_t index_size;
};

// Followed by the value.
struct IndexChangeHeader {
  uint16_t added;
  uint16_t descriptor;
  uint16_t occurrence;
  uint16_t value_size;
};

}  // namespace

Change TakeChange(std::string_view& encoded) {
  ByteReader reader(encoded, "a logged change");
  const auto header = reader.Read<ChangeHeader>();
  if (header.kind < Change::Kind::kAdd || header.kind > Change::Kind::kLargeObject) {
    ThrowDamaged("a logged change", "its kind is unknown");
  }
  Change change{header.kind, header.file, header.isn, header.place_or_object, header.offset};
  change.before = reader.ReadBytes(header.before_size);
  change.after = reader.ReadBytes(header.after_size);
  change.index_changes = reader.ReadBytes(header.index_size);
  encoded = reader.rest();
  return change;
}

IndexChange TakeIndexChange(std::string_view& encoded) {
  ByteReader reader(encoded, "a logged change");
  const auto header = reader.Read<IndexChangeHeader>();
  const std::string_view value = reader.ReadBytes(header.value_size);
  encoded = reader.rest();
  return {header.added != 0, header.descriptor, header.occurrence, value};
}

std::vector<Change> ParseChanges(std::string_view encoded) {
  std::vector<Change> changes;
  while (!encoded.empty()) changes.push_back(TakeChange(encoded));
  return changes;
}

void ChangeList::Add(const Change& change) {
  const ChangeHeader header{change.kind,
                            change.file,
                            change.isn,
                            change.place_or_object,
                            change.offset,
                            static_cast<uint32_t>(change.before.size()),
                            static_cast<uint32_t>(change.after.size()),
                            0};
  last_ = size_;
  char* out = Extend(sizeof header + header.before_size + header.after_size);
  Put(out, header);
  change.before.copy(out + sizeof header, header.before_size);
  change.after.copy(out + sizeof header + header.before_size, header.after_size);
}

void ChangeList::AddIndexChange(const IndexChange& change) {
  const IndexChangeHeader header{static_cast<uint16_t>(change.added), change.descriptor,
                                 change.occurrence, static_cast<uint16_t>(change.value.size())};
  const uint32_t size = sizeof header + header.value_size;
  char* out = Extend(size);
  Put(out, header);
  change.value.copy(out + sizeof header, header.value_size);
  char* index_size = &bytes_[last_ + offsetof(ChangeHeader, index_size)];
  Put(index_size, Load<uint32_t>(index_size) + size);
}

Change ChangeList::Last() const {
  std::string_view encoded = Since(last_);
  return TakeChange(encoded);
}

void ChangeList::Truncate(size_t mark) {
  size_ = mark;
  if (mark != 0 || bytes_.size() <= kKeptCapacity) return;
  bytes_.clear();
  bytes_.shrink_to_fit();
}

char* ChangeList::Extend(size_t size) {
  if (size_ + size > bytes_.size()) bytes_.resize(std::max(size_ + size, bytes_.size() * 3 / 2));
  size_ += size;
  return &bytes_[size_ - size];
}

}  // namespace adamini::storage
