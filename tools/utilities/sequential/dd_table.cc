#include "tools/utilities/sequential/dd_table.h"

#include "tools/utilities/frame/failure.h"

namespace adamini::tools {
namespace {

using enum DdRule::Use;

struct Row {
  std::string_view utility;
  std::string_view name;
  int use;
  int first = 0;  // if not 0, the name takes each number from `first` to `last`
  int last = 0;
};

// The manual's table, and its lists of the names that concatenate. Marked rows go beyond it.
constexpr Row kRows[] = {
    {"ADACDC", "SIIN", kIn | kConcatenated},
    {"ADACDC", "CDCOUT", kOut},        // from ADACDC's own chapter
    {"ADACDC", "CDCEXT", kIn | kOut},  // the same
    {"ADACDC", "CDCTXI", kIn},         // the same
    {"ADACDC", "CDCTXO", kOut},        // the same
    {"ADACDC", "CDCJSON", kOut},       // ours
    {"ADACMP", "AUSBA", kOut},
    {"ADACMP", "EBAND", kIn | kConcatenated},
    {"ADACMP", "FEHL", kOut},
    {"ADACMP", "CMPFDT", kIn},  // from the open-systems adacmp
    {"ADACNV", "FILEA", kOut},
    {"ADALOD", "EBAND", kIn | kConcatenated},
    {"ADALOD", "FILEA", kIn | kOut | kByDevice},
    {"ADALOD", "ISN", kIn | kConcatenated},
    {"ADALOD", "OLD", kOut},
    {"ADAMER", "EBAND", kIn | kConcatenated},
    {"ADAORD", "FILEA", kIn | kOut | kByDevice},
    {"ADAPLP", "PLOG", kIn | kConcatenated},
    {"ADARAI", "OUT", kOut},
    {"ADARAI", "JCLOUT", kOut},        // the name of OUT in ADARAI's own chapter
    {"ADARAI", "RLOGR1", kIn | kOut},  // from that chapter
    {"ADAREP", "SAVE", kIn | kConcatenated},
    {"ADAREP", "PLOG", kIn | kConcatenated},
    {"ADARES", "BACK", kIn | kConcatenated},
    {"ADARES", "SIAUS", kOut, 1, 2},
    {"ADARES", "SIIN", kIn | kConcatenated},
    {"ADASAV", "DEL", kIn | kConcatenated, 1, 8},
    {"ADASAV", "DUAL", kOut, 1, 8},
    {"ADASAV", "FULL", kIn | kConcatenated},
    {"ADASAV", "PLOG", kIn | kConcatenated},
    {"ADASAV", "REST1", kIn | kConcatenated},
    {"ADASAV", "REST", kIn, 2, 8},
    {"ADASAV", "SAVE", kOut, 1, 8},
    {"ADASEL", "EXPA", kOut, 1, 20},
    {"ADASEL", "SIIN", kIn | kConcatenated},
    {"ADASEL", "EBAND", kIn},
    {"ADASEL", "SAVE", kIn},
    {"ADAULD", "OUT", kOut | kByDevice, 1, 2},
    {"ADAULD", "ISN", kOut | kByDevice},
    {"ADAULD", "SAVE", kIn | kConcatenated},
    {"ADAULD", "PLOG", kIn | kConcatenated},
    {"ADAULD", "FULL", kIn | kConcatenated},
    {"ADAULD", "DEL", kIn | kConcatenated, 1, 8},
    {"ADAVAL", "FEHL", kOut | kByDevice},
};

}  // namespace

std::vector<DdRule> DdRulesOf(std::string_view utility) {
  std::vector<DdRule> rules;
  for (const Row& row : kRows) {
    if (row.utility != utility) continue;
    for (int number = row.first; number <= row.last; ++number) {
      rules.push_back(
          {number == 0 ? Text(row.name) : Text(row.name, number), static_cast<uint8_t>(row.use)});
    }
  }
  return rules;
}

std::string DescribeDdNames(std::string_view utility) {
  std::string names;
  for (const Row& row : kRows) {
    if (row.utility != utility) continue;
    names += Text(names.empty() ? "" : ", ", row.name);
    if (row.first > 0) names += Text(row.first, "-", row.last);
  }
  return names.empty() ? "none" : names;
}

}  // namespace adamini::tools
