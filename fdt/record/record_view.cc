#include "fdt/record/record_view.h"

#include "fdt/record/field_reader.h"
#include "fdt/value/value.h"

namespace adamini::fdt {
namespace {

using Kind = FieldLayout::Kind;

[[gnu::always_inline]] inline bool ScanValue(FieldLayout field, FieldReader& reader, Value* value) {
  return field.fixed_size == 0 ? reader.ReadValue(value)
                               : reader.ReadFixed(field.fixed_size, value);
}

// Inlined, so that the reader stays in registers.
[[gnu::always_inline]] inline bool ScanField(FieldLayout field, FieldReader& reader,
                                             std::vector<Value>& values, RecordView::Slot& slot) {
  if (field.kind == Kind::kSingle) return ScanValue(field, reader, &slot.value);
  if (field.kind != Kind::kMultiple) return true;
  slot.first = static_cast<uint32_t>(values.size());
  if (!reader.ReadCount(&slot.count)) return false;
  for (uint32_t left = slot.count; left > 0; --left) {
    if (reader.exhausted() || !ScanValue(field, reader, &values.emplace_back())) return false;
  }
  return true;
}

}  // namespace

std::vector<FieldLayout> LayoutThrough(const Fdt& fdt, int last) {
  std::vector<FieldLayout> layout;
  if (last == kNoField) return layout;
  const Field& final = fdt.fields[last];
  const int end = fdt.fields[final.in_periodic() ? final.periodic_group : last].end;
  layout.reserve(end);
  for (int index = 0; index < end; ++index) {
    const Field& field = fdt.fields[index];
    if (field.periodic) {
      layout.push_back({Kind::kPeriodic, 0, static_cast<uint16_t>(field.end - index - 1)});
    } else if (field.is_group()) {
      layout.push_back({});
    } else {
      layout.push_back({field.options.multiple ? Kind::kMultiple : Kind::kSingle,
                        static_cast<uint8_t>(field.options.fixed ? FixedSize(field) : 0)});
    }
  }
  return layout;
}

bool RecordView::Scan(std::span<const FieldLayout> layout, std::string_view compressed) {
  layout_ = layout.data();
  if (fields_.size() < layout.size()) fields_.resize(layout.size());
  values_.clear();
  size_t members_used = 0;
  FieldReader reader(compressed);
  for (size_t index = 0; index < layout.size(); ++index) {
    const FieldLayout field = layout[index];
    Slot& slot = fields_[index];
    if (field.kind != Kind::kPeriodic) {
      if (!ScanField(field, reader, values_, slot)) return false;
      continue;
    }
    slot.first = static_cast<uint32_t>(members_used);
    if (!reader.ReadCount(&slot.count)) return false;
    for (uint32_t left = slot.count; left > 0; --left) {
      if (members_.size() < members_used + field.members) {
        members_.resize(members_used + field.members);
      }
      if (reader.exhausted()) return false;
      for (const FieldLayout member : layout.subspan(index + 1, field.members)) {
        if (!ScanField(member, reader, values_, members_[members_used++])) return false;
      }
      if (reader.empty_run() != 0) return false;
    }
    index += field.members;
  }
  return true;
}

}  // namespace adamini::fdt
