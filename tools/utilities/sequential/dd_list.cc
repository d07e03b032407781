#include "tools/utilities/sequential/dd_list.h"

#include <algorithm>
#include <optional>

#include "absl/strings/ascii.h"
#include "tools/utilities/frame/failure.h"
#include "tools/utilities/sequential/output_file.h"

namespace adamini::tools {
namespace {

constexpr int kMaxPart = 99;
// On BS2000 the part number takes the place of a link name's characters after these.
constexpr size_t kLinkNameStem = 6;

// Every job has these: ADARUN's cards, the utility's cards, and the report.
const DdRule kCommonRules[] = {
    {"CARD", DdRule::kIn}, {"KARTE", DdRule::kIn}, {"DRUCK", DdRule::kOut}};

// Containers, scratch space and ADARUN's messages, for which --db and standard error stand.
bool IsIgnored(std::string_view name) {
  constexpr std::string_view kStems[] = {"ASSOR", "DATAR", "WORKR", "TEMPR", "SORTR",
                                         "PLOGR", "RLOGR", "DSIMR", "PRINT"};
  if (name.starts_with("DD")) name.remove_prefix(2);
  while (!name.empty() && absl::ascii_isdigit(name.back())) name.remove_suffix(1);
  return std::ranges::find(kStems, name) != std::end(kStems);
}

struct Match {
  const DdRule* rule;
  int part;
};

std::optional<Match> MatchName(const std::vector<DdRule>& rules, const std::string& name) {
  for (const DdRule& rule : rules) {
    if (name == rule.name || name == "DD" + rule.name) return Match{&rule, 0};
  }
  if (name.size() < 3) return std::nullopt;
  const std::string stem = name.substr(0, name.size() - 2);
  const std::string digits = name.substr(stem.size());
  if (!std::ranges::all_of(digits, absl::ascii_isdigit) || digits == "00") return std::nullopt;
  for (const DdRule& rule : rules) {
    const std::string link = "DD" + rule.name;
    if (stem == rule.name || stem == link || stem == link.substr(0, kLinkNameStem)) {
      return Match{&rule, std::stoi(digits)};
    }
  }
  return std::nullopt;
}

// Gives `target` the attributes that only `source` states; false if they contradict each other.
bool Inherit(const DataSet& source, DataSet& target) {
  const auto merge = []<typename T>(const T& from, T& to) {
    if (to == T()) to = from;
    return from == T() || from == to;
  };
  if (!target.block_words) target.block_words = source.block_words;
  return merge(source.format, target.format) && merge(source.record_length, target.record_length) &&
         merge(source.block_size, target.block_size);
}

absl::Status ApplyCards(const DataSet& stated, DataSet& data_set) {
  if (Inherit(stated, data_set)) return {};
  return Failure(data_set.Label(), ": the cards and --dd state different RECFM or LRECL");
}

}  // namespace

absl::StatusOr<DdList> DdList::Parse(std::string_view utility,
                                     const std::vector<std::string>& statements) {
  std::vector<DdRule> rules = DdRulesOf(utility);
  rules.insert(rules.end(), std::begin(kCommonRules), std::end(kCommonRules));
  DdList list;
  list.utility_ = utility;
  for (const std::string& statement : statements) {
    ASSIGN_OR_FAIL(DataSet data_set, ParseDdStatement(statement));
    if (IsIgnored(data_set.dd) && !MatchName(rules, data_set.dd)) continue;
    RETURN_IF_FAILED(list.Add(rules, std::move(data_set)));
  }
  for (const auto& [name, entry] : list.entries_) {
    int expected = 0;
    for (const auto& [number, part] : entry.parts) {
      if (number == expected++) continue;
      return Failure("--dd ", part.dd, ": the part before it is missing. ", name,
                     " comes first, then 01, 02 and so on without a gap");
    }
  }
  RETURN_IF_FAILED(list.CheckOutputsAreDistinct());
  return list;
}

absl::Status DdList::Add(const std::vector<DdRule>& rules, DataSet data_set) {
  const std::string place = "--dd " + data_set.dd;
  const std::optional<Match> match = MatchName(rules, data_set.dd);
  if (!match) {
    return Failure(place, ": ", utility_, " has no such file; it has ", DescribeDdNames(utility_));
  }
  Entry& entry = entries_[match->rule->name];
  entry.rule = *match->rule;
  const bool repeats = entry.parts.contains(match->part);
  if ((repeats || match->part > 0) && !entry.rule.Allows(DdRule::kConcatenated)) {
    return Failure(place, ": ", entry.rule.name, " of ", utility_,
                   " is one file and cannot be concatenated");
  }
  entry.numbered |= match->part > 0;
  entry.repeated |= repeats;
  if (entry.numbered && entry.repeated) {
    return Failure(place, ": give each part its own number, or repeat the name without numbers");
  }
  const int number = repeats ? static_cast<int>(entry.parts.size()) : match->part;
  if (number > kMaxPart) return Failure(place, ": at most ", kMaxPart, " parts follow the first");
  entry.parts[number] = std::move(data_set);
  return {};
}

absl::Status DdList::CheckOutputsAreDistinct() const {
  for (const auto& [name, entry] : entries_) {
    const DataSet& output = entry.parts.at(0);
    if (!entry.rule.Allows(DdRule::kOut) || IsStream(output.path)) continue;
    const std::string path = ResolvedPath(output.path);
    for (const DataSet& other : Given()) {
      if (other.dd == output.dd || ResolvedPath(other.path) != path) continue;
      return Failure(output.Label(), " would overwrite ", other.Label(), "; give it its own path");
    }
  }
  return {};
}

std::vector<DataSet> DdList::Given() const {
  std::vector<DataSet> given;
  for (const auto& [name, entry] : entries_) {
    for (const auto& [number, part] : entry.parts) given.push_back(part);
  }
  return given;
}

absl::StatusOr<const DdList::Entry*> DdList::Find(std::string_view name) const {
  const auto found = entries_.find(name);
  if (found != entries_.end()) return &found->second;
  return Failure("the file ", name, " is missing; add --dd ", name, "=PATH");
}

absl::StatusOr<std::vector<DataSet>> DdList::Input(std::string_view name,
                                                   const DataSet& stated) const {
  ASSIGN_OR_FAIL(const Entry* entry, Find(name));
  DataSet shared = entry->parts.at(0);
  for (const auto& [number, part] : entry->parts) {
    if (Inherit(part, shared)) continue;
    return Failure(part.Label(),
                   " differs from the parts before it; concatenated files must have "
                   "the same RECFM, LRECL and BLKSIZE");
  }
  shared.block_words = entry->parts.at(0).block_words;
  RETURN_IF_FAILED(ApplyCards(stated, shared));
  std::vector<DataSet> parts;
  for (auto [number, part] : entry->parts) {
    Inherit(shared, part);
    const uint32_t block_size = defaults_.qblksize > 0 ? defaults_.qblksize : kMaxBlockSize;
    ASSIGN_OR_FAIL(parts.emplace_back(), CompleteAttributes(part, block_size));
  }
  return parts;
}

absl::StatusOr<DataSet> DdList::Output(std::string_view name, const DataSet& stated) const {
  ASSIGN_OR_FAIL(const Entry* entry, Find(name));
  DataSet data_set = entry->parts.at(0);
  RETURN_IF_FAILED(ApplyCards(stated, data_set));
  uint32_t block_size = defaults_.qblksize > 0 ? defaults_.qblksize : kMaxBlockSize;
  if (entry->rule.Allows(DdRule::kByDevice)) {
    ASSIGN_OR_FAIL(block_size,
                   DeviceBlockSize(data_set.unit.empty() ? defaults_.device : data_set.unit));
  }
  return CompleteAttributes(std::move(data_set), block_size);
}

}  // namespace adamini::tools
