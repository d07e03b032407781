// The field definition table of one file, whatever notation it was written in.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "fdt/field_name.h"

namespace adamini::fdt {

enum class Format : char {
  kNone = ' ',  // a group
  kAlpha = 'A',
  kBinary = 'B',
  kFixed = 'F',
  kFloat = 'G',
  kPacked = 'P',
  kUnpacked = 'U',
  kWide = 'W',
};

// The values are LF's codes.
enum class DateTimeMask : uint8_t {
  kNone,
  kDate,
  kTime,
  kDateTime,
  kTimestamp,
  kNatDate,
  kNatTime,
  kUnixTime,
  kXTimestamp,
};
enum class SystemField : uint8_t { kNone, kTime, kSessionId, kOpUser, kSessionUser, kJobName };
enum class ConstraintAction : uint8_t { kRefuse, kCascade, kSetNull };

inline constexpr int kNoField = -1;

struct FieldOptions {
  bool descriptor = false;          // DE
  bool unique = false;              // UQ
  bool exclude_occurrence = false;  // XI
  bool null_suppressed = false;     // NU
  bool fixed = false;               // FI
  bool multiple = false;            // MU
  bool nullable = false;            // NC
  bool not_null = false;            // NN
  bool keep_blanks = false;         // NB
  bool no_conversion = false;       // NV
  bool long_alpha = false;          // LA
  bool large_object = false;        // LB, L4
  bool high_order_first = false;    // HF
  bool truncate_key = false;        // TR
  bool time_zone = false;           // TZ
  bool on_create = false;           // CR

  bool is_long() const { return long_alpha || large_object; }
};

// A field or a group.
struct Field {
  FieldName name;
  uint8_t level = 1;
  Format format = Format::kNone;
  uint32_t length = 0;    // 0 is variable
  bool periodic = false;  // PE: set on the group itself
  FieldOptions options;
  DateTimeMask mask = DateTimeMask::kNone;
  SystemField system = SystemField::kNone;
  uint16_t load_count = 0;  // MU(n), PE(n): load input has n entries and no count

  // What Natural knows and Adabas does not; used only for records written as text.
  std::vector<std::string> long_names;
  uint8_t decimals = 0;
  DateTimeMask natural_mask = DateTimeMask::kNone;  // formats D and T

  // Derived from the levels when the table is built.
  int periodic_group = kNoField;  // the PE group that it lies in
  int end = 0;                    // one past its last member; its own index + 1 for a field

  bool is_group() const { return format == Format::kNone; }
  bool in_periodic() const { return periodic_group != kNoField; }
};

// A sub- or superfield, or a descriptor that is not a field.
struct DerivedField {
  enum class Kind : char {
    kSub = 'S',
    kSuper = 'T',
    kPhonetic = 'P',
    kCollation = 'C',
    kHyper = 'H',
  };
  struct Parent {
    FieldName name;
    uint16_t from = 0;  // sub and super only, from 1
    uint16_t to = 0;
    int field = kNoField;
  };

  FieldName name;
  Kind kind = Kind::kSub;
  std::vector<Parent> parents;
  Format format = Format::kNone;
  uint32_t length = 0;
  FieldOptions options;  // with what it inherits from its parents
  bool periodic = false;
  bool packed_sign_f = false;  // PF
  bool takes_text = false;     // HE
  uint8_t exit = 0;
  std::string collation;  // locale and attributes, as written
  std::vector<std::string> long_names;
};

// A referential constraint, kept in the file that holds the foreign key.
struct Constraint {
  FieldName name;
  FieldName foreign_key;
  uint16_t primary_file = 0;
  FieldName primary_key;
  ConstraintAction on_delete = ConstraintAction::kRefuse;
  ConstraintAction on_update = ConstraintAction::kRefuse;
};

// Checked and completed by BuildFdt; the rest of the program holds it const.
struct Fdt {
  std::vector<Field> fields;
  std::vector<DerivedField> derived;
  std::vector<Constraint> constraints;

  // An index into `fields` or `derived`, or kNoField.
  int FindField(FieldName name) const;
  int FindDerived(FieldName name) const;
};

}  // namespace adamini::fdt
