// What a transaction did, in a form that can be undone and redone without a field definition.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "storage/bytes.h"
#include "storage/types.h"

namespace adamini::storage {

// An entry that a change adds to or removes from an inverted list.
struct IndexChange {
  bool added = false;
  uint16_t descriptor = 0;
  uint16_t occurrence = 0;
  std::string_view value;
};

// Views into a ChangeList or a log entry.
struct Change {
  enum class Kind : uint16_t { kAdd = 1, kUpdate, kDelete, kLargeObject };

  Kind kind = Kind::kAdd;
  FileNumber file{};
  Isn isn = 0;
  // Of a record: where it was before. Of a large object: its ID.
  uint64_t place_or_object = 0;
  // A large object's bytes from here on were `before` and are `after`. The two are equally long
  // unless they reach its end.
  uint32_t offset = 0;
  std::string_view before;
  std::string_view after;
  std::string_view index_changes;  // see TakeIndexChange
};

// These take the first item off the front of `encoded`, and throw if it is malformed.
Change TakeChange(std::string_view& encoded);
IndexChange TakeIndexChange(std::string_view& encoded);

std::vector<Change> ParseChanges(std::string_view encoded);

// The changes of an open transaction, oldest first, encoded as the log holds them.
class ChangeList {
 public:
  // Starts a change. Its `index_changes` are ignored: add them one by one.
  void Add(const Change& change);
  void AddIndexChange(const IndexChange& change);
  // The change last added, valid until the list changes.
  Change Last() const;

  bool empty() const { return size_ == 0; }
  // A mark for Since() and Truncate().
  size_t size() const { return size_; }
  std::string_view Since(size_t mark) const { return {bytes_.data() + mark, size_ - mark}; }
  void Truncate(size_t mark);

 private:
  char* Extend(size_t size);

  std::string bytes_;  // longer than size_, so that appending is a plain copy
  size_t size_ = 0;
  size_t last_ = 0;
};

}  // namespace adamini::storage
