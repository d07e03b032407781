// One format buffer segment as written, before its names are looked up.
//
//   segment   = "C." | "." | list "." | criterion list {"," criterion list} "."
//   list      = entry {"," entry}
//   entry     = n "X" | "'" text "'" | name "-" name
//             | name ["L" | "D"] [range ["(" range ")"]] [lob] overrides
//             | name [range] "C" overrides | name "S" overrides
//   range     = n | n "-" n | "N" | n "-N"
//   lob       = "(" (n | "*") "," n ["," n] ")"
//   overrides = ["," (n | "*")] ["," format] ["," ("E" n | "E(" mask ")" | "#'" charset "'")]
//   criterion = "(" name operator value {"," value} ")"
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "fdt/response.h"
#include "fdt/value/conversion.h"

namespace adamini::fdt {

// Of entries and criterion values in a segment, and of elements in a whole format: twice the
// 32767 large objects that a call may name, each with its length indicator.
inline constexpr size_t kMaxElements = 1 << 16;

// MU or PE indexes, from 1.
struct IndexRange {
  static constexpr uint32_t kLast = UINT32_MAX;  // N

  uint32_t first = 1;
  uint32_t last = 1;

  bool is_last() const { return first == kLast; }
  bool is_open() const { return first != kLast && last == kLast; }
  // Of an open range, the least.
  uint32_t size() const { return last == kLast ? 1 : last - first + 1; }
  auto operator<=>(const IndexRange&) const = default;
};

struct Entry {
  enum class Kind : uint8_t {
    kSpacer,
    kLiteral,
    kCompressed,
    kSeries,
    kValue,
    kCount,
    kNullIndicator,
    kLength,
    kDaylight,
  };
  struct LobSegment {
    std::optional<uint32_t> start;  // none for `*`
    uint32_t length = 0;
    std::optional<uint32_t> second_length;
  };

  bool has_mask() const { return form.mask != DateTimeMask::kNone || form.edit_mask != 0; }
  bool has_override() const { return length || star || form.format != Format::kNone || has_mask(); }
  // Whether it states nothing but this length or this format, as an indicator may.
  bool HasOnly(uint32_t only_length, Format only_format) const {
    return length.value_or(only_length) == only_length && !star && !has_mask() &&
           (form.format == Format::kNone || form.format == only_format);
  }

  Kind kind = Kind::kValue;
  uint32_t offset = 0;
  FieldName name;
  FieldName last_name;  // of a series
  std::optional<IndexRange> outer;
  std::optional<IndexRange> inner;  // in parentheses
  std::optional<LobSegment> segment;
  std::optional<uint32_t> length;  // also a spacer's
  bool star = false;
  BufferForm form{Format::kNone};
  std::string_view text;  // a literal, or the name of a character set
};

// Which outcomes of a comparison satisfy a criterion.
struct Comparison {
  bool less = false;
  bool equal = false;
  bool greater = false;
};

struct EntryList {
  struct Constant {
    std::string_view text;
    bool quoted = false;
  };

  // The criterion, if it has constants.
  uint32_t offset = 0;
  FieldName name;
  Comparison comparison;
  std::vector<Constant> constants;

  std::vector<Entry> entries;
};

struct SegmentSyntax {
  std::vector<EntryList> lists;  // one, unless they have criteria
  size_t significant = 0;        // up to and including the period
};

// The result views `text`. Gives 40 or 42; `segment`, from 0, is for the response.
Response ParseSegment(std::string_view text, size_t segment, SegmentSyntax* syntax);

}  // namespace adamini::fdt
