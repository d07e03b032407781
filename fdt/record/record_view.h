// A compressed record scanned for reading: where each value lies. Cheaper than a Record, because
// nothing is checked but the bounds, nothing is shortened, and later fields are not looked at.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "fdt/definition/fdt.h"
#include "fdt/record/record.h"

namespace adamini::fdt {

// What a scan needs of a field, small enough for a whole FDT to share a few cache lines.
struct FieldLayout {
  enum class Kind : uint8_t { kSingle, kMultiple, kPeriodic, kGroup };

  Kind kind = Kind::kGroup;
  uint8_t fixed_size = 0;  // of an FI value; otherwise 0
  uint16_t members = 0;    // of a PE group, subgroups included
};

// Of the fields up to index `last`, and the rest of its PE group.
std::vector<FieldLayout> LayoutThrough(const Fdt& fdt, int last);

class RecordView {
 public:
  // One field, or one member in one occurrence.
  struct Slot {
    Value value;         // as stored, so padded in an FI field; SQL null for whatever is not stored
    uint32_t count = 0;  // of an MU field or a PE group
    uint32_t first = 0;  // where its values or its members' slots start
  };

  // False if `compressed` is malformed. The view keeps its memory from one scan to the next.
  bool Scan(std::span<const FieldLayout> layout, std::string_view compressed);

  // A field outside PE groups, or a PE group.
  const Slot& Field(int field) const { return fields_[field]; }
  // Occurrences and indexes count from 1. What lies beyond a count is not stored.
  const Slot& Member(int group, int field, uint32_t occurrence) const {
    const Slot& slot = fields_[group];
    if (occurrence > slot.count) return absent_;
    return members_[slot.first + (occurrence - 1) * layout_[group].members + (field - group - 1)];
  }
  Value ValueOf(const Slot& multiple, uint32_t index) const {
    return index <= multiple.count ? values_[multiple.first + index - 1] : absent_.value;
  }

 private:
  const FieldLayout* layout_ = nullptr;
  std::vector<Slot> fields_;
  std::vector<Slot> members_;
  std::vector<Value> values_;
  Slot absent_{Value::SqlNull()};
};

}  // namespace adamini::fdt
