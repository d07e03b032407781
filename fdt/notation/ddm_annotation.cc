#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "fdt/definition/build.h"
#include "fdt/definition/spelling.h"
#include "fdt/notation/comment_names.h"
#include "fdt/notation/ddm.h"

namespace adamini::fdt {
namespace {

// Three names for each of the 3214 fields that a file can have.
constexpr size_t kMaxRows = 10000;

// The options that Natural has no column for, and so writes as words.
constexpr OptionWord kOptionRemarks[] = {
    {"LA", &FieldOptions::long_alpha},   {"LB", &FieldOptions::large_object},
    {"L4", &FieldOptions::large_object}, {"LOB", &FieldOptions::large_object},
    {"NB", &FieldOptions::keep_blanks},  {"NV", &FieldOptions::no_conversion},
    {"NC", &FieldOptions::nullable},     {"NN", &FieldOptions::not_null},
    {"UQ", &FieldOptions::unique},       {"HF", &FieldOptions::high_order_first},
};

// Sets the options that `list` names, and tells whether it holds nothing else.
bool ReadOptions(std::string_view list, FieldOptions& options) {
  std::string words = text::Upper(list);
  std::replace_if(
      words.begin(), words.end(), [](char c) { return c == '/' || c == ','; }, ' ');
  bool only_options = true;
  for (std::string_view word : text::Words(words)) {
    const auto* option = std::find_if(std::begin(kOptionRemarks), std::end(kOptionRemarks),
                                      [&](const OptionWord& o) { return o.word == word; });
    if (option == std::end(kOptionRemarks)) {
      only_options = false;
    } else {
      options.*option->flag = true;
    }
  }
  return only_options;
}

// "NAME (from-to)", or a name alone.
std::optional<DdmSource> AsSource(std::string_view comment) {
  const auto slice = text::AsApplication(comment);
  if (!IsLongName(slice ? slice->name : comment)) return std::nullopt;
  if (!slice) return DdmSource{std::string(comment)};
  const std::vector<std::string_view> bounds = text::Entries(slice->arguments, '-');
  const auto from = text::AsNumber(bounds.front(), UINT16_MAX);
  const auto to = text::AsNumber(bounds.back(), UINT16_MAX);
  if (bounds.size() != 2 || !from || !to) return std::nullopt;
  return DdmSource{std::string(slice->name), static_cast<uint16_t>(*from),
                   static_cast<uint16_t>(*to)};
}

void ReadComment(std::string_view comment, DdmRow& row) {
  if (text::Upper(comment).find("SOURCE FIELD") != std::string::npos) {
    row.in_sources = true;
    return;
  }
  if (!row.in_sources) return;
  const std::optional<DdmSource> source = AsSource(comment);
  // After slices, a lone word is a remark again.
  row.in_sources = source && row.sources.size() <= kMaxParents &&
                   (source->from != 0 || row.sources.empty() || row.sources.back().from == 0);
  if (row.in_sources) row.sources.push_back(*source);
}

}  // namespace

void ReadDdmRemark(std::string_view remark, DdmRow& row) {
  FieldOptions options = row.options;
  if (ReadOptions(remark, options)) row.options = options;
}

absl::Status ReadDdmAnnotation(std::string_view line, Ddm& ddm) {
  line = text::Trim(line);
  DdmRow unused;
  DdmRow& row = ddm.rows.empty() ? unused : ddm.rows.back();
  if (line.empty()) return absl::OkStatus();
  if (line.starts_with('*') || line.starts_with("/*")) {
    ReadComment(text::Trim(line.substr(line.find('*') + 1)), row);
    return absl::OkStatus();
  }
  const size_t equals = line.find('=');
  const std::string key = text::Upper(text::Trim(line.substr(0, equals)));
  const std::string_view value = text::Trim(line.substr(equals + 1));
  if (key == "DY" || key == "DYNAMIC") {
    row.dynamic = true;
  } else if (equals == line.npos || !std::all_of(key.begin(), key.end(), absl::ascii_isalpha)) {
    return text::Unexpected(line, "a row such as \"1 AA NAME A 20 N D\", a comment, or HD=, EM=");
  } else if (key == "OPTIONS") {
    ReadOptions(value, row.options);
  } else if (key == "LE") {
    const auto length = text::AsNumber(value, INT32_MAX);
    if (!length) return text::Unexpected(value, "a length");
    row.length = *length;
  }
  return absl::OkStatus();
}

absl::Status AddDdmRow(DdmRow row, Ddm& ddm) {
  if (ddm.rows.size() == kMaxRows) {
    return absl::InvalidArgumentError("a DDM may have at most 10000 rows");
  }
  ddm.rows.push_back(std::move(row));
  return absl::OkStatus();
}

}  // namespace adamini::fdt
