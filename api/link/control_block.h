// The rules that the ACB and the ACBX share.
#pragma once

#include <algorithm>
#include <cstring>

#include "nucleus/call.h"
#include "storage/bytes.h"

namespace adamini::api {

template <typename T>
T LoadField(const unsigned char* field) {
  return storage::Load<T>(reinterpret_cast<const char*>(field));
}

template <typename T>
void PutField(unsigned char* field, const T& value) {
  std::memcpy(field, &value, sizeof value);
}

constexpr char OptionOf(unsigned char field) { return field == 0 ? ' ' : static_cast<char>(field); }

inline void EncodeAdditions2(const nucleus::Call& call, fdt::Response response,
                             unsigned char* field) {
  using Result = nucleus::Call::Result;
  const bool has_detail = response.code > fdt::Rsp::kWarning || response.subcode != 0;
  if (has_detail) {
    PutField(field, static_cast<uint16_t>(response.offset));
    if (!response.field.empty()) PutField(field, response.field);
    PutField(field + 2, response.subcode);
  } else if (call.result == Result::kNumber) {
    PutField(field, call.additions2);
  } else if (call.result == Result::kLengths) {
    PutField<uint16_t>(field, std::min<uint64_t>(call.compressed_length, UINT16_MAX));
    PutField<uint16_t>(field + 2, std::min<uint64_t>(call.decompressed_length, UINT16_MAX));
  }
}

// Blanks the password and the cipher code. L2 and L5 return a version and the database ID in the
// last three bytes of the code's field, as do the others if they were given a code.
inline void EncodeSecrets(const nucleus::Call& call, unsigned char* password, unsigned char* code) {
  constexpr unsigned char kVersion = 0x71;
  const char family = call.code[0];
  const bool takes_code = family == 'L' || family == 'A' || family == 'N' ||
                          (family == 'S' && call.code[1] != '9') ||
                          (family == 'E' && call.code[1] != 'T');
  if (takes_code || !nucleus::IsBlank(call.password)) std::memset(password, ' ', 8);
  const bool physical = family == 'L' && (call.code[1] == '2' || call.code[1] == '5');
  if (!physical && (!takes_code || nucleus::IsBlank(call.additions4))) return;
  std::memset(code, ' ', 5);
  code[5] = kVersion;
  PutField(code + 6, call.database_id);
}

}  // namespace adamini::api
