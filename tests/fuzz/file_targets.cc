#include <algorithm>
#include <filesystem>

#include "absl/strings/ascii.h"
#include "api/include/adamini.h"
#include "api/records/record_reader.h"
#include "api/records/record_writer.h"
#include "api/script/parser.h"
#include "api/script/writer.h"
#include "fdt/notation/fdt_text.h"
#include "storage/error.h"
#include "storage/log/change.h"
#include "storage/log/log_entry.h"
#include "tests/fuzz/seeds.h"

namespace adamini::fuzz {
namespace {

// The records of a file, as far as it can be read.
std::vector<fdt::Record> ReadRecords(const fdt::Fdt& table, std::string_view text) {
  std::vector<fdt::Record> records;
  const auto reader = api::RecordReader::Open(ScratchFile("records", text), table);
  while (reader.ok() && (*reader)->Next().value_or(false)) records.push_back((*reader)->record());
  return records;
}

std::string Written(const fdt::Fdt& table, const std::vector<fdt::Record>& records, bool csv) {
  api::RecordWriter writer(table);
  std::string text;
  if (csv) writer.AppendCsvHeader(text);
  uint32_t isn = 0;
  for (const fdt::Record& record : records) {
    csv ? writer.AppendCsvRow(record, ++isn, text) : writer.AppendJson(record, ++isn, text);
    if (!csv) text += '\n';
  }
  return text;
}

// File, then its records as CSV, JSON or JSON Lines.
void RecordFile(std::string_view input) {
  const fdt::Fdt& table = TakeFile(input).fdt;
  const std::vector<fdt::Record> records = ReadRecords(table, input);
  if (records.empty()) return;
  for (const bool csv : {false, true}) {
    const std::string text = Written(table, records, csv);
    Require(ReadRecords(table, text) == records, "an export reads back the same:\n" + text);
  }
}

Seeds RecordSeeds() {
  Seeds seeds;
  for (const SampleFile& file : SampleFiles()) {
    seeds.push_back(FileByte(file.number) + file.records);
    seeds.push_back(FileByte(file.number) +
                    Written(file.fdt, ReadRecords(file.fdt, file.records), true));
  }
  for (const std::string& literal : Literals("tests/api/records")) {
    seeds.push_back(FileByte(8) + literal);
    // Those that may be a date become the cell of a field with a time zone.
    if (literal.size() < 40 && literal.find("20") != literal.npos) {
      seeds.push_back(FileByte(8) + "TZ\n\"" + literal + "\"\n");
    }
  }
  return seeds;
}

// Definition, records, settings, passwords.
void Fixture(std::string_view input) {
  const std::string folder = ScratchFolder() + "/fixture";
  std::filesystem::remove_all(folder);
  ScratchFile("fixture/1.fdt", TakePart(input));
  for (const char* name : {"fixture/1.jsonl", "fixture/1.fdu", "fixture/passwords.csv"}) {
    if (const std::string_view part = TakePart(input); !part.empty()) ScratchFile(name, part);
  }
  if (adamini_attach(1, folder.c_str(), "WARNINGS=OFF") == 0) {
    adamini_detach(1);
  } else {
    Require(*adamini_last_error() != '\0', "a refusal gives its reason");
  }
}

Seeds FixtureSeeds() {
  const Seeds settings = TestFiles(".fdu");
  const std::string passwords = TestFiles("passwords.csv").at(0);
  Seeds seeds;
  for (const SampleFile& file : SampleFiles()) {
    seeds.push_back(
        JoinParts({fdt::PrintFdt(file.fdt), file.records, settings[seeds.size() % settings.size()],
                   seeds.empty() ? passwords : ""}));
  }
  return seeds;
}

// A script may ask for a buffer of gigabytes, as in 2000000000*x.
bool AsksForMuch(std::string_view text) {
  size_t digits = 0;
  return std::any_of(text.begin(), text.end(), [&](char c) {
    const bool much = digits > 4 && (c == '*' || c == ':');
    digits = absl::ascii_isdigit(c) ? digits + 1 : 0;
    return much;
  });
}

std::string WriteScript(const std::vector<script::Step>& steps) {
  std::string text = std::string(script::kHeader) + "\n";
  for (const script::Step& step : steps) text += script::WriteStep(step) + "\n";
  return text;
}

void Script(std::string_view input) {
  if (AsksForMuch(input)) return;
  const auto parsed = script::ParseScript(input, "input");
  if (!parsed.ok()) return;
  for (const script::Case& test : parsed->cases) {
    const std::string text = WriteScript(test.steps);
    const auto again = script::ParseScript(text, "written");
    Require(again.ok(), "a written script is valid: " + again.status().ToString() + "\n" + text);
  }
}

Seeds ScriptSeeds() {
  Seeds seeds = TestFiles(".calls");
  for (const script::Case& test : ConformanceCases()) seeds.push_back(WriteScript(test.steps));
  return seeds;
}

// As an entry, and then as the changes of an entry whose checksum holds.
void LogEntry(std::string_view input) {
  static_cast<void>(storage::LogEntry::Decode(input, 0));
  const storage::LogEntry entry{.data = "data", .changes = input};
  std::string bytes(entry.StoredSize(), '\0');
  entry.Encode(1, bytes.data());
  const auto decoded = storage::LogEntry::Decode(bytes, 1);
  Require(decoded && decoded->changes == input, "an entry reads back the same");
  try {
    for (storage::Change& change : storage::ParseChanges(input)) {
      while (!change.index_changes.empty()) storage::TakeIndexChange(change.index_changes);
    }
  } catch (const storage::Error&) {
    // That is how damage is reported.
  }
}

Seeds LogSeeds() {
  storage::ChangeList list;
  list.Add({.kind = storage::Change::Kind::kUpdate, .isn = 7, .before = "old", .after = "new"});
  list.AddIndexChange({.added = true, .descriptor = 1, .value = "key"});
  list.Add({.kind = storage::Change::Kind::kLargeObject, .offset = 3, .after = "bytes"});
  const storage::LogEntry entry{.changes = list.Since(0)};
  std::string bytes(entry.StoredSize(), '\0');
  entry.Encode(0, bytes.data());
  return {std::string(entry.changes), bytes};
}

const Target kRecords("record_files", RecordFile, RecordSeeds);
const Target kFixtures("fixtures", Fixture, FixtureSeeds);
const Target kScripts("scripts", Script, ScriptSeeds);
const Target kLog("log_entries", LogEntry, LogSeeds);

}  // namespace
}  // namespace adamini::fuzz
