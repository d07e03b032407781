#include "fdt/record/record.h"

#include <algorithm>
#include <cassert>

namespace adamini::fdt {

Record::Record(const Record& other) : fdt_(other.fdt_), columns_(other.columns_) { Detach(); }

Record& Record::operator=(const Record& other) {
  if (this != &other) *this = Record(other);
  return *this;
}

void Record::Reset(const Fdt& fdt) {
  fdt_ = &fdt;
  arena_.Clear();
  columns_.resize(fdt.fields.size());
  int index = 0;
  for (const Field& field : fdt.fields) {
    Column& column = columns_[index];
    column.single = Value();
    if (field.options.nullable) column.single = Value::SqlNull();
    column.rows_used = 0;
    column.group = field.periodic ? index : field.periodic_group;
    column.multiple = field.options.multiple;
    column.repeats = !field.is_group() && (column.multiple || field.in_periodic());
    ++index;
  }
}

void Record::Reset(const Record& other) {
  Reset(other.fdt());
  Column* column = columns_.data();
  for (const Column& from : other.columns_) {
    column->single = from.single;
    for (uint32_t row = 0; from.repeats && row < from.rows_used; ++row) {
      Row(*column, row) = from.rows[row];
    }
    column++->rows_used = from.rows_used;
  }
}

Value Record::GetRepeated(const Column& column, uint32_t occurrence, uint32_t index) {
  const uint32_t row = column.multiple ? occurrence - 1 : 0;
  const uint32_t position = (column.multiple ? index : occurrence) - 1;
  if (row >= column.rows_used || position >= column.rows[row].size()) return {};
  return column.rows[row][position];
}

std::vector<Value>& Record::Row(Column& column, uint32_t row) {
  if (row >= column.rows.size()) column.rows.resize(row + 1);
  while (column.rows_used <= row) column.rows[column.rows_used++].clear();
  return column.rows[row];
}

void Record::Reach(const Column& column, uint32_t occurrence) {
  assert(occurrence >= 1 && occurrence <= (column.group == kNoField ? 1 : kMaxCount));
  if (column.group == kNoField) return;
  uint32_t& count = columns_[column.group].rows_used;
  count = std::max(count, occurrence);
}

Value& Record::Cell(Column& column, uint32_t occurrence, uint32_t index) {
  assert(index >= 1 && index <= kMaxCount);
  Reach(column, occurrence);
  std::vector<Value>& row = Row(column, column.multiple ? occurrence - 1 : 0);
  const uint32_t position = (column.multiple ? index : occurrence) - 1;
  if (position == row.size()) return row.emplace_back();
  if (position > row.size()) row.resize(position + 1);
  return row[position];
}

void Record::SetCount(int field, uint32_t occurrence, uint32_t count) {
  Column& column = columns_[field];
  assert(column.multiple && count <= kMaxCount);
  Reach(column, occurrence);
  Row(column, occurrence - 1).resize(count);
}

void Record::SetOccurrences(int group, uint32_t count) {
  assert(fdt_->fields[group].periodic && count <= kMaxCount);
  const bool shrinks = count < columns_[group].rows_used;
  columns_[group].rows_used = count;
  for (int member = group + 1; shrinks && member < fdt_->fields[group].end; ++member) {
    Column& column = columns_[member];
    if (column.multiple) {
      column.rows_used = std::min(column.rows_used, count);
    } else if (column.rows_used > 0 && column.rows[0].size() > count) {
      column.rows[0].resize(count);
    }
  }
}

void Record::Prepend(int field, std::string_view bytes, uint32_t limit) {
  assert(columns_[field].multiple && columns_[field].group == kNoField);
  std::vector<Value>& row = Row(columns_[field], 0);
  row.insert(row.begin(), Value(Keep(bytes)));
  row.resize(std::min<size_t>({row.size(), limit, kMaxCount}));
}

void Record::DropEmptyOccurrences(int group) {
  uint32_t highest = 0;
  for (int member = group + 1; member < fdt_->fields[group].end; ++member) {
    const Field& field = fdt_->fields[member];
    if (field.is_group()) continue;
    if (!field.options.null_suppressed) return;
    uint32_t occurrence = Occurrences(group);
    while (occurrence > highest && Get(member, occurrence).empty()) --occurrence;
    highest = occurrence;
  }
  SetOccurrences(group, highest);
}

void Record::Normalize() {
  // Backwards, so that a group's MU members are closed up before its occurrences are judged.
  for (int index = static_cast<int>(columns_.size()) - 1; index >= 0; --index) {
    Column& column = columns_[index];
    if (column.rows_used == 0) continue;
    if (column.group == index) {
      DropEmptyOccurrences(index);
    } else if (column.multiple && fdt_->fields[index].options.null_suppressed) {
      for (uint32_t row = 0; row < column.rows_used; ++row) {
        std::erase_if(column.rows[row], [](const Value& value) { return value.empty(); });
      }
    }
  }
}

void Record::Detach() {
  const auto detach = [this](Value& value) {
    if (!value.is_reference() && !value.is_sql_null()) value = Value(Keep(value.bytes()));
  };
  for (Column& column : columns_) {
    detach(column.single);
    for (uint32_t row = 0; column.repeats && row < column.rows_used; ++row) {
      for (Value& value : column.rows[row]) detach(value);
    }
  }
}

bool Record::operator==(const Record& other) const {
  if (columns_.size() != other.columns_.size()) return false;
  for (int field = 0; field < static_cast<int>(columns_.size()); ++field) {
    if (Occurrences(field) != other.Occurrences(field)) return false;
    for (uint32_t occurrence = 1; occurrence <= Occurrences(field); ++occurrence) {
      if (Count(field, occurrence) != other.Count(field, occurrence)) return false;
      for (uint32_t index = 1; index <= Count(field, occurrence); ++index) {
        if (Get(field, occurrence, index) != other.Get(field, occurrence, index)) return false;
      }
    }
  }
  return true;
}

}  // namespace adamini::fdt
