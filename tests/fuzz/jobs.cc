#include "tests/fuzz/jobs.h"

#include <filesystem>

#include "tests/fuzz/target.h"
#include "tools/cli/subcommand.h"
#include "tools/utilities/sequential/container_reader.h"
#include "tools/utilities/sequential/container_writer.h"

namespace adamini::fuzz {

std::string Scratch(std::string_view name) { return ScratchFolder() + "/" + std::string(name); }

int Run(const std::string& utility, std::string_view cards, Strings files,
        const std::string& database) {
  tools::Arguments arguments;
  files.push_back("KARTE=" + ScratchFile("cards", cards));
  arguments.Set("--dd", files);
  if (!database.empty()) arguments.Set("--db", {database});
  return tools::Subcommands().at(utility).run(arguments);
}

void CreateDatabase(const std::string& directory, const std::string& fixture) {
  tools::Arguments arguments;
  arguments.Set("DIR", {directory});
  arguments.Set("--from", {fixture});
  Require(tools::Subcommands().at("create").run(arguments) == 0, "the fixture is valid");
}

bool Verify(const std::string& directory) {
  tools::Arguments arguments;
  arguments.Set("LOCATION", {directory});
  return tools::Subcommands().at("verify").run(arguments) == 0;
}

std::string CopyOf(const std::string& directory) {
  std::string copy = Scratch("copy");
  std::filesystem::remove_all(copy);
  std::filesystem::copy(directory, copy);
  return copy;
}

tools::DataSet DataSetAt(const std::string& path) {
  return tools::CompleteAttributes({.dd = "FUZZ", .path = path}, tools::kMaxBlockSize).value();
}

std::string WriteContainer(const tools::ContainerFormat& format, const Strings& records) {
  tools::ContainerWriter writer(DataSetAt(Scratch("input")));
  absl::Status status = writer.Open();
  status.Update(writer.Begin(format));
  for (const std::string& record : records) status.Update(writer.Write(record));
  status.Update(writer.Publish());
  Require(status.ok(), status.ToString());
  return Scratch("input");
}

Strings ReadContainer(const tools::ContainerFormat& format, const std::string& path) {
  Strings records;
  const auto reader = tools::ContainerReader::Open(DataSetAt(path), format);
  while (reader.ok() && (*reader)->Next()) records.emplace_back((*reader)->record());
  return records;
}

Strings SplitRecords(std::string_view input) {
  Strings records;
  while (!input.empty()) records.emplace_back(TakePart(input));
  return records;
}

std::string JoinRecords(const Strings& records) {
  return JoinParts({records.begin(), records.end()});
}

}  // namespace adamini::fuzz
