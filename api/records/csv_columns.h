// What the columns of a CSV file mean, and how their cells become values.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "api/records/csv_rows.h"
#include "api/records/json_parser.h"
#include "api/records/record_builder.h"

namespace adamini::api {

// A column is a field, a group, or with indexes one of their entries: AI(2), AI2, AT(1,2).
class CsvColumns {
 public:
  // Both must outlive this.
  CsvColumns(RecordBuilder& builder, JsonParser& json) : builder_(builder), json_(json) {}

  bool IsName(std::string_view name) const { return Resolve(name).has_value(); }
  absl::Status Bind(const std::vector<std::string>& header);
  absl::Status Fill(const std::vector<CsvCell>& cells);

 private:
  struct Column {
    Place place;      // its field may be a RecordBuilder::Name; kUnknown if it has no heading
    int indexes = 0;  // how many the heading gives
    bool takes_array = false;
  };

  std::optional<Column> Resolve(std::string_view name) const;
  std::optional<Column> WithIndexes(int field, std::string_view suffix) const;
  bool Overlap(const Column& outer, const Column& inner) const;
  absl::Status FillCell(const Column& column, std::string_view text);

  RecordBuilder& builder_;
  JsonParser& json_;
  std::vector<Column> columns_;
};

// Whether a spreadsheet would run `text` as a formula, with or without its leading apostrophes.
// Such text is written with one more apostrophe, and read with one fewer.
bool LooksLikeFormula(std::string_view text);

// Whether a cell of a single value holds {"hex": ...} or {"exact": ...}.
bool IsMarkedValue(std::string_view text);

}  // namespace adamini::api
