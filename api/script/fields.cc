#include "api/script/fields.h"

#include <algorithm>
#include <bit>
#include <cstring>

namespace adamini::script {
namespace {

using enum Field;
using enum FieldInfo::Kind;
using enum FieldInfo::Use;

// Offsets are spelled out, so that running a script also checks the layouts in adabas.h.
constexpr FieldInfo kFields[] = {
    {kCmd, "cmd", kText, kIn, {2, 2}, {6, 2}},
    {kRsp, "rsp", kNumber, kOut, {10, 2}, {10, 2}},
    {kSub, "sub", kNumber, kOut, {46, 2}, {114, 2}},
    {kDbid, "dbid", kNumber, kIn, {10, 2}, {16, 4}},
    {kFile, "file", kNumber, kIn, {8, 2}, {20, 4}},
    {kCid, "cid", kText, kInOut, {4, 4}, {12, 4}},
    {kIsn, "isn", kNumber, kInOut, {12, 4}, {24, 8}},
    {kIsl, "isl", kNumber, kInOut, {16, 4}, {32, 8}},
    {kIsq, "isq", kNumber, kInOut, {20, 4}, {40, 8}},
    {kOp1, "op1", kText, kIn, {34, 1}, {48, 1}},
    {kOp2, "op2", kText, kIn, {35, 1}, {49, 1}},
    {kOp3, "op3", kText, kIn, {}, {50, 1}},
    {kOp4, "op4", kText, kIn, {}, {51, 1}},
    {kOp5, "op5", kText, kIn, {}, {52, 1}},
    {kOp6, "op6", kText, kIn, {}, {53, 1}},
    {kOp7, "op7", kText, kIn, {}, {54, 1}},
    {kOp8, "op8", kText, kIn, {}, {55, 1}},
    {kAdd1, "add1", kText, kInOut, {36, 8}, {56, 8}},
    {kAdd2, "add2", kText, kInOut, {44, 4}, {64, 4}},
    {kAdd3, "add3", kText, kInOut, {48, 8}, {68, 8}},
    {kAdd4, "add4", kText, kInOut, {56, 8}, {76, 8}},
    {kAdd5, "add5", kText, kInOut, {64, 8}, {84, 8}},
    {kAdd6, "add6", kText, kInOut, {}, {92, 8}},
    {kLcmp, "lcmp", kNumber, kOut, {44, 2}, {128, 8}},
    {kLdec, "ldec", kNumber, kOut, {46, 2}, {136, 8}},
    {kErrorField, "field", kText, kOut, {44, 2}, {112, 2}},
    {kErrorOffset, "offset", kNumber, kOut, {}, {104, 8}},
    {kErrorBuffer, "buffer", kText, kOut, {}, {116, 1}},
    {kErrorSegment, "segment", kNumber, kOut, {}, {118, 2}},
    {kFb, "fb", kBuffer, kIn},
    {kFbl, "fbl", kLength, kIn, {24, 2}},
    {kRb, "rb", kBuffer, kInOut},
    {kRbl, "rbl", kLength, kIn, {26, 2}},
    {kSb, "sb", kBuffer, kIn},
    {kSbl, "sbl", kLength, kIn, {28, 2}},
    {kVb, "vb", kBuffer, kIn},
    {kVbl, "vbl", kLength, kIn, {30, 2}},
    {kIb, "ib", kBuffer, kInOut},
    {kIbl, "ibl", kLength, kIn, {32, 2}},
    {kMb, "mb", kBuffer, kInOut},
    {kMbl, "mbl", kLength, kIn},
};
static_assert(std::size(kFields) == static_cast<size_t>(kMbl) + 1);

// The call type whose ACB has two-byte file numbers and database IDs.
constexpr char kTwoByteNumbers = 0x30;

// The `size` low-order bytes of a number.
char* LowBytes(uint64_t& number, size_t size) {
  char* bytes = reinterpret_cast<char*>(&number);
  return std::endian::native == std::endian::little ? bytes : bytes + sizeof number - size;
}

void PutNumber(uint64_t number, Place place, std::string& block) {
  std::memcpy(&block[place.offset], LowBytes(number, place.size), place.size);
}

bool FitsAcb(const FieldInfo& info, const Value& value) {
  if (info.per_segment()) return std::max<uint64_t>(value.number, value.bytes.size()) <= UINT16_MAX;
  if (info.kind == kNumber) return value.number >> (8 * info.acb.size) == 0;
  return info.acb.size != 0 || value.bytes.find_first_not_of('\0') == std::string::npos;
}

}  // namespace

std::string_view NameOf(Interface interface) {
  return interface == Interface::kAcb ? "acb" : "acbx";
}

std::span<const FieldInfo> AllFields() { return kFields; }

const FieldInfo& InfoOf(Field field) { return kFields[static_cast<size_t>(field)]; }

const FieldInfo* FindField(std::string_view name) {
  const auto* found = std::ranges::find(kFields, name, &FieldInfo::name);
  return found == std::end(kFields) ? nullptr : found;
}

std::span<const Value> Fields::Get(Field field) const {
  const auto found = values_.find(field);
  return found == values_.end() ? std::span<const Value>() : found->second;
}

std::string_view Fields::Bytes(Field field) const {
  return Has(field) ? Get(field)[0].bytes : std::string_view();
}

Fields ReadControlBlock(const char* block, Interface interface, FieldInfo::Use use) {
  Fields fields;
  for (const FieldInfo& info : kFields) {
    const Place place = info.In(interface);
    if (place.size == 0 || (info.use & use) == 0) continue;
    Value& value = fields.Add(info.field);
    if (info.kind == kText) {
      value.bytes.assign(block + place.offset, place.size);
    } else {
      std::memcpy(LowBytes(value.number, place.size), block + place.offset, place.size);
    }
  }
  return fields;
}

std::string MakeControlBlock(const Fields& fields, Interface interface) {
  std::string block(interface == Interface::kAcb ? kAcbLength : kAcbxLength, '\0');
  if (interface == Interface::kAcb) {
    block[0] = kTwoByteNumbers;
  } else {
    block.replace(2, 2, "F2");
    PutNumber(kAcbxLength, {4, 2}, block);
  }
  for (const auto& [field, values] : fields.all()) {
    const FieldInfo& info = InfoOf(field);
    const Place place = info.In(interface);
    if (info.kind == kText) {
      values[0].bytes.copy(&block[place.offset], place.size);
    } else {
      PutNumber(values[0].number, place, block);
    }
  }
  return block;
}

bool FitsAcb(const Fields& call) {
  // The ACB's ISN buffer also serves as its multifetch buffer.
  if ((call.Has(kIb) || call.Has(kIbl)) && (call.Has(kMb) || call.Has(kMbl))) return false;
  return std::ranges::all_of(call.all(), [](const auto& entry) {
    return entry.second.size() == 1 && FitsAcb(InfoOf(entry.first), entry.second[0]);
  });
}

}  // namespace adamini::script
