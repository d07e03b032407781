// A record in decoded, editable form.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "fdt/definition/fdt.h"
#include "fdt/record/arena.h"

namespace adamini::fdt {

// The most values of an MU field and the most occurrences of a PE group.
inline constexpr uint32_t kMaxCount = 65534;

// Where a long LA or LB value lives: see large_objects.h.
struct ObjectReference {
  uint64_t id = 0;
  uint32_t length = 0;
};

// A view of a canonical value (fdt/value/value.h), a reference to one, or SQL null.
class Value {
 public:
  constexpr Value() = default;
  constexpr explicit Value(std::string_view bytes)
      : data_(bytes.data()), size_(static_cast<uint32_t>(bytes.size())) {}
  constexpr explicit Value(ObjectReference object)
      : id_(object.id), size_(object.length), kind_(Kind::kReference) {}
  static constexpr Value SqlNull() {
    Value value;
    value.kind_ = Kind::kSqlNull;
    return value;
  }

  constexpr bool is_reference() const { return kind_ == Kind::kReference; }
  constexpr bool is_sql_null() const { return kind_ == Kind::kSqlNull; }
  // The null value, or SQL null.
  constexpr bool empty() const { return size_ == 0; }
  // Also of a value held by reference.
  constexpr uint32_t size() const { return size_; }
  // None for a reference: read it with ReadValue.
  constexpr std::string_view bytes() const {
    return kind_ == Kind::kBytes ? std::string_view(data_, size_) : std::string_view();
  }
  constexpr ObjectReference reference() const { return {id_, size_}; }

  constexpr bool operator==(const Value& other) const {
    if (kind_ != other.kind_ || size_ != other.size_) return false;
    return is_reference() ? id_ == other.id_ : bytes() == other.bytes();
  }

 private:
  enum class Kind : uint8_t { kBytes, kReference, kSqlNull };

  union {
    const char* data_ = "";
    uint64_t id_;
  };
  uint32_t size_ = 0;
  Kind kind_ = Kind::kBytes;
};

// `field` is an index into Fdt::fields. Occurrences and MU indexes count from 1, as in a format
// buffer, up to kMaxCount; both are 1 where they do not apply. This visits any field's values:
//
//   for (uint32_t occurrence = 1; occurrence <= record.Occurrences(field); ++occurrence)
//     for (uint32_t index = 1; index <= record.Count(field, occurrence); ++index)
//       Use(record.Get(field, occurrence, index));
//
// A record that is reset and refilled keeps its memory. A copy owns all its bytes.
class Record {
 public:
  Record() = default;
  explicit Record(const Fdt& fdt) { Reset(fdt); }
  Record(const Record& other);
  Record& operator=(const Record& other);
  Record(Record&&) = default;
  Record& operator=(Record&&) = default;

  // Empties the record: null values, SQL null in NC fields, no MU values, no occurrences. `fdt`
  // must outlive its use.
  void Reset(const Fdt& fdt);
  // Makes it equal to `other`, whose bytes it views.
  void Reset(const Record& other);
  const Fdt& fdt() const { return *fdt_; }

  // Of a PE group or anything in one; otherwise 1.
  uint32_t Occurrences(int field) const {
    const int group = columns_[field].group;
    return group == kNoField ? 1 : columns_[group].rows_used;
  }
  // Of an MU field; otherwise 1.
  uint32_t Count(int field, uint32_t occurrence = 1) const {
    const Column& column = columns_[field];
    if (!column.multiple) return 1;
    return occurrence - 1 < column.rows_used ? column.rows[occurrence - 1].size() : 0;
  }
  // The null value beyond the counts.
  Value Get(int field, uint32_t occurrence = 1, uint32_t index = 1) const {
    const Column& column = columns_[field];
    return column.repeats ? GetRepeated(column, occurrence, index) : column.single;
  }

  // Both raise the counts as far as needed. Set copies a canonical value; Put keeps the view.
  void Set(int field, uint32_t occurrence, uint32_t index, std::string_view bytes) {
    Put(field, occurrence, index, Value(Keep(bytes)));
  }
  void Set(int field, std::string_view bytes) { Set(field, 1, 1, bytes); }
  void Put(int field, uint32_t occurrence, uint32_t index, Value value) {
    Column& column = columns_[field];
    (column.repeats ? Cell(column, occurrence, index) : column.single) = value;
  }
  // A copy of `bytes` that lasts until the next Reset.
  std::string_view Keep(std::string_view bytes) { return arena_.Keep(bytes); }

  // Both drop what lies beyond the new count, or add null values.
  void SetCount(int field, uint32_t occurrence, uint32_t count);
  void SetOccurrences(int group, uint32_t count);
  // Makes a copy of `bytes` the first of at most `limit` values of an MU system field.
  void Prepend(int field, std::string_view bytes, uint32_t limit);

  // Closes up the null values of MU fields with NU, and drops the empty last occurrences of groups
  // whose members all have NU. Call it after editing, before compressing or indexing.
  void Normalize();
  // Copies every viewed value, so that what the record was made from may go.
  void Detach();

  // The same values and counts.
  bool operator==(const Record& other) const;

 private:
  // An MU field has a row of values per occurrence; another PE member has one row, of its values
  // by occurrence. Rows from `rows_used` on are kept for their memory only.
  struct Column {
    Value single;
    std::vector<std::vector<Value>> rows;
    uint32_t rows_used = 0;  // for a PE group, its count
    int group = kNoField;    // the PE group that it is or lies in
    bool multiple = false;
    bool repeats = false;
  };

  static Value GetRepeated(const Column& column, uint32_t occurrence, uint32_t index);
  static std::vector<Value>& Row(Column& column, uint32_t row);
  Value& Cell(Column& column, uint32_t occurrence, uint32_t index);
  void Reach(const Column& column, uint32_t occurrence);
  void DropEmptyOccurrences(int group);

  const Fdt* fdt_ = nullptr;
  std::vector<Column> columns_;
  Arena arena_;
};

}  // namespace adamini::fdt
