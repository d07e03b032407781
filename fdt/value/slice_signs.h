// The sign of a packed slice is part of a superfield's bytes. Without option PF a plus is stored as
// C, while a program for the mainframe reads it as F and has to search with F.
#pragma once

#include <string>

#include "fdt/value/settings.h"
#include "fdt/value/value.h"

namespace adamini::fdt {

// Whether buffers and canonical values of this type may differ in their signs.
inline bool HasOtherSigns(const ValueType& type, const BufferSettings& settings) {
  return settings.packed_plus_f && type.super != nullptr && !type.super->packed_sign_f;
}

// Both change a canonical value of such a type in place.
void SignsToBuffer(const ValueType& type, std::string& value);
void SignsFromBuffer(const ValueType& type, std::string& value);

}  // namespace adamini::fdt
