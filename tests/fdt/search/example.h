// A file with one record, whose values are written as text.
#pragma once

#include <string>
#include <string_view>

#include "absl/strings/escaping.h"
#include "fdt/descriptor/descriptors.h"
#include "fdt/notation/fdt_text.h"
#include "fdt/record/record.h"
#include "fdt/value/number.h"
#include "tests/support/catch.h"

namespace adamini::fdt {

inline std::string Unhex(const std::string& hex) { return absl::HexStringToBytes(hex); }

struct Example {
  explicit Example(std::string_view text) : fdt(ParseFdt(text).value()) {}

  const Descriptor& operator[](std::string_view name) const {
    return *descriptors.Find(FieldName(name));
  }

  std::string Canonical(std::string_view name, std::string_view text) const {
    std::string value(text);
    const ValueType& type = (*this)[name].type;
    if (!IsText(type.format)) REQUIRE(NumberFromText(type, text, &value).ok());
    return value;
  }

  Example& Set(std::string_view name, std::string_view text, int occurrence = 1, int index = 1) {
    record.Set((*this)[name].field, occurrence, index, Canonical(name, text));
    return *this;
  }

  const Fdt fdt;
  const Descriptors descriptors{fdt};
  Record record{fdt};
};

}  // namespace adamini::fdt
