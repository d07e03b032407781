// Writes records as text that RecordReader reads back without loss.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "api/records/field_text.h"
#include "fdt/record/record.h"

namespace adamini::api {

// Records must hold their long values themselves: see fdt::MoveLongValuesIn.
class RecordWriter {
 public:
  // `fdt` must outlive the writer.
  explicit RecordWriter(const fdt::Fdt& fdt);

  // An object keyed by short names, without a line end.
  void AppendJson(const fdt::Record& record, std::optional<uint32_t> isn, std::string& out);

  // The ISN, then a column per field; a PE group is one column. Both end the line.
  void AppendCsvHeader(std::string& out) const;
  void AppendCsvRow(const fdt::Record& record, uint32_t isn, std::string& out);

 private:
  void AppendJsonValue(int field, fdt::Value value, std::string& out);
  void AppendMembers(const fdt::Record& record, int first, int end, uint32_t occurrence,
                     std::string& out);
  void AppendField(const fdt::Record& record, int field, uint32_t occurrence, std::string& out);
  std::string CsvCellText(const fdt::Record& record, int field);

  const fdt::Fdt& fdt_;
  std::vector<FieldText> texts_;
  std::vector<int> csv_columns_;
  std::string scratch_;
};

// `text` is UTF-8.
void AppendJsonString(std::string_view text, std::string& out);

inline std::string RecordToJson(const fdt::Record& record, std::optional<uint32_t> isn = {}) {
  std::string json;
  RecordWriter(record.fdt()).AppendJson(record, isn, json);
  return json;
}

}  // namespace adamini::api
