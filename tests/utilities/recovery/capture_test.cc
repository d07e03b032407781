// ADACDC's output must bring a copy of the data up to date.
#include <functional>
#include <map>
#include <nlohmann/json.hpp>
#include <sstream>

#include "tests/support/catch.h"
#include "tests/utilities/recovery/site.h"

namespace adamini::testing {
namespace {

using Records = std::map<std::pair<int, int>, nlohmann::json>;

void ForEachLine(const std::string& text, const std::function<void(nlohmann::json)>& visit) {
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) visit(nlohmann::json::parse(line));
}

Records Exported(const Site& site) {
  Records records;
  for (const int file : {1, 2}) {
    ForEachLine(RunAdamini({"export", site.db(), "--file", std::to_string(file)}).output,
                [&](const nlohmann::json& record) {
                  records[{file, record["ISN"]}] = record;
                });
  }
  return records;
}

void ApplyChanges(const std::string& path, Records& records) {
  ForEachLine(ReadFile(path), [&](const nlohmann::json& change) {
    if (change["change"] == "refreshed") {
      std::erase_if(records, [&](const auto& each) { return each.first.first == change["file"]; });
      return;
    }
    const std::pair<int, int> key(change["file"], change["record"]["ISN"]);
    CHECK(records.contains(key) == (change["change"] != "added"));
    records[key] = change["record"];
    if (change["change"] == "deleted") records.erase(key);
  });
}

TEST_CASE("An earlier export and ADACDC's output give a later export") {
  Site site;
  site.CopyLogs("before");
  Records copy = Exported(site);
  site.Work();
  site.CopyLogs("first");
  site.Run("adacdc", "db", {"SIIN:first", "CDCJSON:1.jsonl", "CDCTXO:tx1", "RESETTXF,ISN"});
  ApplyChanges(site / "1.jsonl", copy);
  CHECK((copy == Exported(site)));

  {
    const Attached db(1, site.db());
    REQUIRE(User(1)({.command = "E1", .file = 2, .cid = Cid("    ")}).response == 0);
  }
  site.CopyLogs("second");
  site.Work();
  site.CopyLogs("third");
  site.Refuses("adacdc", "db", {"SIIN:third", "CDCJSON:x", "CDCTXI:tx1", "FILE=1"}, "gap");
  site.Run("adacdc", "",
           {"SIIN:first", "SIIN:second", "SIIN:third", "CDCTXI:tx1", "CDCEXT:extract", "PHASE=1"});
  site.Run("adacdc", "db", {"CDCEXT:extract", "CDCJSON:2.jsonl", "PHASE=2"});
  ApplyChanges(site / "2.jsonl", copy);
  CHECK((copy == Exported(site)));
}

}  // namespace
}  // namespace adamini::testing
