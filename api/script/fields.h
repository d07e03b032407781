// The names that a call script gives to the parts of a call, and where each lies in the two
// control blocks.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "api/script/value.h"

namespace adamini::script {

enum class Interface { kAcb, kAcbx };

inline constexpr size_t kAcbLength = 80;
inline constexpr size_t kAcbxLength = 192;

std::string_view NameOf(Interface interface);

// In the order in which they are written.
enum class Field {
  // clang-format off
  kCmd, kRsp, kSub, kDbid, kFile, kCid, kIsn, kIsl, kIsq,
  kOp1, kOp2, kOp3, kOp4, kOp5, kOp6, kOp7, kOp8,
  kAdd1, kAdd2, kAdd3, kAdd4, kAdd5, kAdd6,
  kLcmp, kLdec, kErrorField, kErrorOffset, kErrorBuffer, kErrorSegment,
  kFb, kFbl, kRb, kRbl, kSb, kSbl, kVb, kVbl, kIb, kIbl, kMb, kMbl,
  // clang-format on
};

// Bytes of a control block. Size 0: that control block has no such field.
struct Place {
  uint8_t offset = 0;
  uint8_t size = 0;
};

struct FieldInfo {
  enum Kind { kNumber, kText, kBuffer, kLength };
  enum Use { kIn = 1, kOut = 2, kInOut = 3 };

  Field field;
  std::string_view name;
  Kind kind;
  Use use;
  Place acb;
  Place acbx;

  Place In(Interface interface) const { return interface == Interface::kAcb ? acb : acbx; }
  bool per_segment() const { return kind == kBuffer || kind == kLength; }
};

std::span<const FieldInfo> AllFields();
const FieldInfo& InfoOf(Field field);
const FieldInfo* FindField(std::string_view name);

struct BufferInfo {
  char type;  // as in an ABD
  Field data;
  Field length;
};

// The first five are the ACB's, in the order of its parameters.
inline constexpr BufferInfo kBuffers[] = {
    {'F', Field::kFb, Field::kFbl}, {'R', Field::kRb, Field::kRbl}, {'S', Field::kSb, Field::kSbl},
    {'V', Field::kVb, Field::kVbl}, {'I', Field::kIb, Field::kIbl}, {'M', Field::kMb, Field::kMbl},
};

// What goes into a call, came out of it, or is expected of it. A buffer and its length have one
// value per segment, every other field has one.
class Fields {
 public:
  using Map = std::map<Field, std::vector<Value>>;

  bool Has(Field field) const { return values_.contains(field); }
  std::span<const Value> Get(Field field) const;
  uint64_t Number(Field field) const { return Has(field) ? Get(field)[0].number : 0; }
  std::string_view Bytes(Field field) const;

  Value& Add(Field field, Value value = {}) {
    return values_[field].emplace_back(std::move(value));
  }
  void Set(Field field, Value value) { values_[field] = {std::move(value)}; }
  void Erase(Field field) { values_.erase(field); }

  const Map& all() const { return values_; }
  Map& all() { return values_; }

  bool operator==(const Fields&) const = default;

 private:
  Map values_;
};

// The fields of a control block that have the given use. An ACB is taken to be of call type X'30'.
Fields ReadControlBlock(const char* block, Interface interface, FieldInfo::Use use);

// A control block with these fields, and zeros elsewhere. They must fit the interface.
std::string MakeControlBlock(const Fields& fields, Interface interface);

// Whether an ACB can carry the call.
bool FitsAcb(const Fields& call);

}  // namespace adamini::script
