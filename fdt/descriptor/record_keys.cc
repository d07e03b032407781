#include "fdt/descriptor/record_keys.h"

#include <algorithm>

#include "fdt/descriptor/derived_value.h"
#include "fdt/descriptor/hyper_values.h"
#include "fdt/descriptor/key.h"

namespace adamini::fdt {
namespace {

using Kind = Descriptor::Kind;

bool Precedes(const KeyEntry& left, const KeyEntry& right) {
  if (left.descriptor != right.descriptor) return left.descriptor < right.descriptor;
  const int order = CompareKeys(left.key, right.key);
  return order != 0 ? order < 0 : left.occurrence < right.occurrence;
}

// Adds the keys of one descriptor to a list.
class KeyMaker {
 public:
  KeyMaker(const Descriptor& descriptor, const Record& record, const KeyContext& context,
           KeyList& keys)
      : descriptor_(descriptor),
        record_(record),
        context_(context),
        keys_(keys),
        suppress_nulls_(descriptor.null_suppressed &&
                        (descriptor.indexed || !context.unindexed_nulls)) {}

  Response AddAll() {
    switch (descriptor_.kind) {
      case Kind::kField:
        return AddValuesOf(descriptor_.field);
      case Kind::kCollation:
        if (!descriptor_.collator) return Failure(Rsp::kHyperExitMissing);
        [[fallthrough]];
      case Kind::kPhonetic:
        return AddValuesOf(descriptor_.derived->parents[0].field);
      case Kind::kHyper:
        return AddHyperValues();
      default:
        return AddSlices(*descriptor_.derived);
    }
  }

 private:
  Response Failure(Rsp code) const { return {.code = code, .field = descriptor_.name}; }

  Response Add(std::string_view value, uint32_t occurrence) {
    std::string_view key = KeyOf(descriptor_, value, &keys_.scratch_key);
    const uint32_t longest = descriptor_.kind == Kind::kCollation ? descriptor_.derived->length + 1
                                                                  : kMaxDescriptorValue;
    if (key.size() > longest && descriptor_.indexed) {
      if (!descriptor_.truncates) return Failure(Rsp::kDescriptorValueTooLong);
      key = ShortenText(key.substr(0, longest));
      ++keys_.truncated;
      keys_.truncated_name = descriptor_.name;
    }
    keys_.entries.push_back({keys_.bytes.Keep(key), descriptor_.number,
                             static_cast<uint16_t>(descriptor_.periodic ? occurrence : 0)});
    return {};
  }

  // Of a large object that is too long for the index anyway, only the start is read.
  Response AddObject(Value object, uint32_t occurrence) {
    const bool cut = descriptor_.indexed && descriptor_.kind == Kind::kField;
    std::string_view bytes;
    RETURN_IF_FAILED(ReadValue(object, cut ? kMaxLongAlphaLength : object.size(),
                               context_.large_objects, &keys_.scratch_value, &bytes));
    if (bytes.size() == object.size()) return Add(bytes, occurrence);
    return Add(std::string(bytes.substr(0, kMaxDescriptorValue)) + "+", occurrence);
  }

  Response AddValuesOf(int field) {
    for (uint32_t occurrence = 1; occurrence <= record_.Occurrences(field); ++occurrence) {
      for (uint32_t index = 1; index <= record_.Count(field, occurrence); ++index) {
        const Value value = record_.Get(field, occurrence, index);
        if (value.is_sql_null() || (value.empty() && suppress_nulls_)) continue;
        RETURN_IF_FAILED(value.is_reference() ? AddObject(value, occurrence)
                                              : Add(value.bytes(), occurrence));
      }
    }
    return {};
  }

  bool HasSuppressedParent(const DerivedField& derived, uint32_t occurrence, uint32_t index) const {
    for (const DerivedField::Parent& parent : derived.parents) {
      const Field& field = record_.fdt().fields[parent.field];
      const Value value = record_.Get(parent.field, field.in_periodic() ? occurrence : 1,
                                      field.options.multiple ? index : 1);
      if (value.is_sql_null()) return true;
      if (value.empty() && field.options.null_suppressed && suppress_nulls_) return true;
    }
    return false;
  }

  Response AddSlices(const DerivedField& derived) {
    std::string& value = keys_.scratch_value;
    const uint32_t occurrences = derived.periodic ? DerivedOccurrences(record_, derived) : 1;
    for (uint32_t occurrence = 1; occurrence <= occurrences; ++occurrence) {
      const uint32_t count = descriptor_.multiple ? DerivedCount(record_, derived, occurrence) : 1;
      for (uint32_t index = 1; index <= count; ++index) {
        if (HasSuppressedParent(derived, occurrence, index)) continue;
        RETURN_IF_FAILED(
            DerivedValue(record_, derived, occurrence, index, context_.large_objects, &value));
        if (value.empty() && suppress_nulls_ && descriptor_.kind == Kind::kSub) continue;
        RETURN_IF_FAILED(Add(value, occurrence));
      }
    }
    return {};
  }

  Response AddHyperValues() {
    std::vector<HyperValue> values;
    RETURN_IF_FAILED(HyperValues(descriptor_, record_, context_, &values));
    for (const HyperValue& value : values) {
      if (!value.bytes.empty() || !suppress_nulls_) {
        RETURN_IF_FAILED(Add(value.bytes, value.occurrence));
      }
    }
    return {};
  }

  const Descriptor& descriptor_;
  const Record& record_;
  const KeyContext& context_;
  KeyList& keys_;
  const bool suppress_nulls_;
};

bool FieldDiffers(int field, const Record& before, const Record& after) {
  const uint32_t occurrences = before.Occurrences(field);
  if (occurrences != after.Occurrences(field)) return true;
  for (uint32_t occurrence = 1; occurrence <= occurrences; ++occurrence) {
    const uint32_t count = before.Count(field, occurrence);
    if (count != after.Count(field, occurrence)) return true;
    for (uint32_t i = 1; i <= count; ++i) {
      if (before.Get(field, occurrence, i) != after.Get(field, occurrence, i)) return true;
    }
  }
  return false;
}

bool ParentsDiffer(const Descriptor& descriptor, const Record& before, const Record& after) {
  if (descriptor.derived == nullptr) return FieldDiffers(descriptor.field, before, after);
  for (const DerivedField::Parent& parent : descriptor.derived->parents) {
    if (FieldDiffers(parent.field, before, after)) return true;
  }
  return false;
}

}  // namespace

void KeyList::Clear() {
  entries.clear();
  truncated = 0;
  truncated_name = {};
  bytes.Clear();
}

Response AppendKeys(const Descriptor& descriptor, const Record& record, const KeyContext& context,
                    KeyList* keys) {
  std::vector<KeyEntry>& entries = keys->entries;
  const auto first = static_cast<ptrdiff_t>(entries.size());
  RETURN_IF_FAILED(KeyMaker(descriptor, record, context, *keys).AddAll());
  if (std::ssize(entries) - first > 1) {
    std::sort(entries.begin() + first, entries.end(), Precedes);
    entries.erase(std::unique(entries.begin() + first, entries.end()), entries.end());
  }
  return {};
}

Response AllKeys(const Descriptors& descriptors, const Record& record, const KeyContext& context,
                 KeyList* keys) {
  keys->Clear();
  for (const Descriptor& descriptor : descriptors.indexed()) {
    RETURN_IF_FAILED(AppendKeys(descriptor, record, context, keys));
  }
  return {};
}

Response ChangedKeys(const Descriptors& descriptors, const Record& before, const Record& after,
                     const KeyContext& context, KeyList* removed, KeyList* added) {
  removed->Clear();
  added->Clear();
  for (const Descriptor& descriptor : descriptors.indexed()) {
    if (!ParentsDiffer(descriptor, before, after)) continue;
    RETURN_IF_FAILED(AppendKeys(descriptor, before, context, removed));
    RETURN_IF_FAILED(AppendKeys(descriptor, after, context, added));
  }
  DropCommonKeys(removed, added);
  return {};
}

void DropCommonKeys(KeyList* left, KeyList* right) {
  auto a = left->entries.begin();
  auto b = right->entries.begin();
  auto a_kept = a;
  auto b_kept = b;
  while (a != left->entries.end() && b != right->entries.end()) {
    if (*a == *b) {
      ++a;
      ++b;
    } else if (Precedes(*a, *b)) {
      *a_kept++ = *a++;
    } else {
      *b_kept++ = *b++;
    }
  }
  left->entries.erase(a_kept, a);
  right->entries.erase(b_kept, b);
}

}  // namespace adamini::fdt
