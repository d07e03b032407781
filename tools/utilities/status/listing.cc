#include "tools/utilities/status/listing.h"

#include <nlohmann/json.hpp>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {
namespace {

using Json = nlohmann::ordered_json;

// Raised when a key changes its meaning or goes away.
constexpr int kJsonVersion = 1;

std::string LabelOf(const Fact& fact) {
  std::string label =
      absl::StrReplaceAll(std::string(fact.key), {{"_", " "}, {"isn", "ISN"}, {"plog", "PLOG"}});
  label[0] = absl::ascii_toupper(label[0]);
  return label;
}

std::string TextOf(const Fact& fact) {
  if (const bool* flag = std::get_if<bool>(&fact.value)) return *flag ? "yes" : "no";
  if (const uint64_t* number = std::get_if<uint64_t>(&fact.value)) return Text(*number);
  return std::get<std::string>(fact.value);
}

void ListValues(const Facts& facts, Report& report) {
  for (const Fact& fact : facts) report.Value(LabelOf(fact), TextOf(fact));
}

void ListTable(const std::string& heading, const std::vector<Facts>& rows, Report& report) {
  if (rows.empty()) return;
  report.Heading(heading);
  std::vector<std::vector<std::string>> cells(1);
  for (const Fact& fact : rows.front()) cells[0].push_back(LabelOf(fact));
  for (const Facts& row : rows) {
    cells.emplace_back();
    for (const Fact& fact : row) cells.back().push_back(TextOf(fact));
  }
  report.Table(cells);
}

Json ObjectOf(const Facts& facts) {
  Json object = Json::object();
  for (const Fact& fact : facts) {
    std::visit([&](const auto& value) { object[std::string(fact.key)] = value; }, fact.value);
  }
  return object;
}

Json ArrayOf(const std::vector<Facts>& rows) {
  Json array = Json::array();
  for (const Facts& row : rows) array.push_back(ObjectOf(row));
  return array;
}

}  // namespace

void ListFacts(const DatabaseFacts& facts, Report& report) {
  ListValues(facts.general, report);
  report.Heading("Space");
  ListValues(facts.space, report);
  std::vector<Facts> summaries;
  for (const FileFacts& file : facts.files) summaries.push_back(file.summary);
  ListTable("Files", summaries, report);
  for (const FileFacts& file : facts.files) {
    const std::string number = TextOf(file.summary.front());
    report.Heading("File " + number);
    for (const Facts* part : {&file.summary, &file.options, &file.space}) ListValues(*part, report);
    ListTable("Field definitions of file " + number, file.fields, report);
    ListTable("Inverted lists of file " + number, file.descriptors, report);
  }
  ListTable("Checkpoints", facts.checkpoints, report);
}

std::string FactsAsJson(const DatabaseFacts& facts) {
  Json files = Json::array();
  for (const FileFacts& file : facts.files) {
    Json object = ObjectOf(file.summary);
    object["options"] = ObjectOf(file.options);
    object["space"] = ObjectOf(file.space);
    object["fields"] = ArrayOf(file.fields);
    object["descriptors"] = ArrayOf(file.descriptors);
    files.push_back(std::move(object));
  }
  const Json report = {{"version", kJsonVersion},
                       {"database", ObjectOf(facts.general)},
                       {"space", ObjectOf(facts.space)},
                       {"files", files},
                       {"checkpoints", ArrayOf(facts.checkpoints)}};
  return report.dump(2, ' ', /*ensure_ascii=*/true, Json::error_handler_t::replace) + "\n";
}

}  // namespace adamini::tools
