// The entries that a record has in the inverted lists of its file.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "fdt/definition/build.h"
#include "fdt/descriptor/descriptors.h"
#include "fdt/descriptor/hyper_exits.h"
#include "fdt/record/arena.h"
#include "fdt/record/large_objects.h"
#include "fdt/record/record.h"
#include "fdt/response.h"

namespace adamini::fdt {

struct KeyEntry {
  std::string_view key;     // see key.h; its list owns the bytes
  uint16_t descriptor = 0;  // Descriptor::number
  uint16_t occurrence = 0;  // from 1 in a PE group, otherwise 0

  bool operator==(const KeyEntry&) const = default;
};

// Sorted by descriptor, key and occurrence, without duplicates. Reuse one: it keeps its memory.
struct KeyList {
  void Clear();

  std::vector<KeyEntry> entries;
  // For response 2: how many values option TR has cut, and of which descriptor the last was.
  uint32_t truncated = 0;
  FieldName truncated_name;

  Arena bytes;
  std::string scratch_value;
  std::string scratch_key;
};

// What making keys needs besides the record.
struct KeyContext {
  uint16_t file = 0;                  // for hyperexits
  uint32_t isn = 0;                   // for hyperexits
  HyperExits* hyper_exits = nullptr;  // null: none is registered
  LargeObjects* large_objects = nullptr;
  // Whether a field that is not indexed has a key for its null value despite NU, as on a mainframe.
  bool unindexed_nulls = false;
};

// Records are normalised. These fail with the descriptor's name and 56 (a value is too long),
// 79 (no such hyperexit), 86 (it failed or gave a bad value) or what reading a large object gave.

// Appends the entries of one descriptor, or those that a field would have if it were one.
Response AppendKeys(const Descriptor& descriptor, const Record& record, const KeyContext& context,
                    KeyList* keys);

// Replaces `*keys` with the entries of all descriptors.
Response AllKeys(const Descriptors& descriptors, const Record& record, const KeyContext& context,
                 KeyList* keys);

// Replaces both lists with what an update takes out of the index and puts into it. Descriptors
// whose parents are unchanged cost a comparison. If descriptors.reads_large_objects(), use
// AllKeys before and after the update, and DropCommonKeys.
Response ChangedKeys(const Descriptors& descriptors, const Record& before, const Record& after,
                     const KeyContext& context, KeyList* removed, KeyList* added);

// Takes from both lists the entries that both have.
void DropCommonKeys(KeyList* left, KeyList* right);

}  // namespace adamini::fdt
