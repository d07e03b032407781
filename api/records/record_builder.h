// Fills a record from named values, for the readers of every notation.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/status.h"
#include "api/records/field_text.h"
#include "api/records/habits.h"
#include "fdt/record/record.h"

namespace adamini::api {

// Where a value goes in a record.
struct Place {
  int field = 0;
  uint32_t occurrence = 1;
  uint32_t index = 1;
};

// Messages name the field; the caller adds file and line.
class RecordBuilder {
 public:
  // What Find gives instead of a field's index.
  enum Name : int { kUnknown = -1, kAmbiguous = -2, kIsn = -3, kDerived = -4 };

  // `fdt` must outlive the builder.
  explicit RecordBuilder(const fdt::Fdt& fdt);

  // By short or long name, in any letter case, with '_' or ' ' for '-'.
  int Find(std::string_view name) const;
  // Why Find gave kUnknown or kAmbiguous.
  absl::Status NoSuchField(std::string_view name) const;

  void Start();
  absl::Status SetIsn(std::string_view text);
  absl::Status Set(Place place, SpelledValue spelled);
  // The short way for plain text that outlives the record's use. False if it needs Set.
  bool View(Place place, std::string_view text) {
    if (!texts_[place.field].TakesAsItIs(text)) return false;
    record_.Put(place.field, place.occurrence, place.index, fdt::Value(text));
    return true;
  }
  void SetMissing(Place place);
  absl::Status Finish();

  // Puts the field's name before `message`.
  absl::Status Error(int field, const std::string& message) const;

  const fdt::Fdt& fdt() const { return fdt_; }
  const FieldText& text(int field) const { return texts_[field]; }
  Habits& habits() { return habits_; }
  fdt::Record& record() { return record_; }
  std::optional<uint32_t> isn() const { return isn_; }

 private:
  void AddName(std::string_view name, int meaning);

  const fdt::Fdt& fdt_;
  std::vector<FieldText> texts_;
  std::vector<int> required_;  // NN
  absl::flat_hash_map<uint16_t, int> short_names_;
  absl::flat_hash_map<std::string, int> folded_names_;
  Habits habits_;
  fdt::Record record_;
  std::optional<uint32_t> isn_;
  std::string scratch_;
};

}  // namespace adamini::api
