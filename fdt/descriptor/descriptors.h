// What a file can be searched by: its descriptors, and its other fields.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "fdt/definition/fdt.h"
#include "fdt/value/value.h"

namespace adamini::fdt {

class Collator;

// An elementary or derived field. Only an `indexed` one is a descriptor with an inverted list.
struct Descriptor {
  enum class Kind : uint8_t { kField, kSub, kSuper, kPhonetic, kCollation, kHyper };

  FieldName name;
  Kind kind = Kind::kField;
  bool indexed = false;
  bool unique = false;
  bool exclude_occurrence = false;  // XI; without it, what is unique is (key, occurrence)
  bool periodic = false;
  bool multiple = false;
  bool null_suppressed = false;
  bool truncates = false;  // TR
  uint16_t number = 0;     // if indexed, its place in Descriptors::indexed()
  ValueType type;
  int field = kNoField;                   // of kField
  const DerivedField* derived = nullptr;  // of the other kinds
  std::shared_ptr<const Collator> collator;
};

// Immutable, so any number of threads may use it at once. Its Fdt must outlive it, unmoved.
class Descriptors {
 public:
  explicit Descriptors(const Fdt& fdt);

  const Fdt& fdt() const { return *fdt_; }
  // Fields in FDT order, then derived ones. Numbers shift when the FDT changes; names do not.
  std::span<const Descriptor> indexed() const { return indexed_; }
  // Indexed or not; null for a group or an unknown name.
  const Descriptor* Find(FieldName name) const;

  // Whether a key may come from an LA or LB value, which an update changes in place.
  bool reads_large_objects() const { return reads_large_objects_; }
  // Changes when ICU would make other collation keys, so that stored ones must be made again.
  // Empty without collation descriptors.
  const std::string& collation_version() const { return collation_version_; }

 private:
  void Add(Descriptor descriptor, const FieldOptions& options);

  const Fdt* fdt_;
  std::vector<Descriptor> indexed_;
  std::vector<Descriptor> others_;
  bool reads_large_objects_ = false;
  std::string collation_version_;
};

}  // namespace adamini::fdt
