// What ADASEL can test and display: a field's values, or a fact about the logged change.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "fdt/record/record.h"
#include "tools/utilities/frame/statement.h"
#include "tools/utilities/plog/log_part.h"

namespace adamini::tools {

// One image of a changed record, or the end of a transaction, or a C5.
struct Event {
  const LoggedEntry* logged = nullptr;
  const storage::Change* change = nullptr;
  const fdt::Record* image = nullptr;  // `before` or `after`
  const fdt::Record* before = nullptr;
  const fdt::Record* after = nullptr;
};

struct Item {
  // Gives the canonical value of a fact.
  using Fact = std::string (*)(const Event& event);

  std::string name;
  const fdt::Field* definition = nullptr;
  Fact fact = nullptr;
  int field = fdt::kNoField;
  NumberRange occurrences = {1, fdt::kMaxCount};
  NumberRange indexes = {1, fdt::kMaxCount};
  bool hex = false;
};

struct ItemValue {
  std::string label;  // "AE", "AT2#1"
  fdt::Value value;
};

// ISN, USERID, USERTID, SESSNUM, ETUSERDA, or a field of `fdt`, which may be null. A name may have
// an index or a range, and an MU field of a periodic group two: AT2#1-3. A group gives its fields.
absl::StatusOr<std::vector<Item>> FindItems(std::string_view word, const fdt::Fdt* fdt);
std::vector<Item> AllFields(const fdt::Fdt& fdt);

std::vector<ItemValue> FieldValues(const Item& item, const fdt::Record& record);
// The value of a fact views `buffer`.
std::vector<ItemValue> ValuesOf(const Item& item, const Event& event, std::string& buffer);

std::string Display(const Item& item, fdt::Value value);

}  // namespace adamini::tools
