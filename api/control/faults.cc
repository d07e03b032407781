#include "api/control/faults.h"

#include <algorithm>

namespace adamini::api {

Faults::Faults(std::vector<FaultRule> standing) : standing_(std::move(standing)) { Reset(); }

void Faults::Add(const std::vector<FaultRule>& rules) {
  for (const FaultRule& rule : rules) rules_.push_back({rule});
  armed_ = !std::ranges::all_of(rules_, &Progress::spent);
}

void Faults::Reset() {
  rules_.clear();
  for (const FaultRule& rule : standing_) rules_.push_back({rule});
  armed_ = !rules_.empty();
}

std::optional<FaultRule> Faults::Fire(const nucleus::Call& call) {
  std::optional<FaultRule> due;
  for (Progress& progress : rules_) {
    if (progress.spent() || !progress.rule.Matches(call)) continue;
    if (++progress.matched < progress.rule.nth || due) continue;
    ++progress.fired;
    due = progress.rule;
  }
  if (due) armed_ = !std::ranges::all_of(rules_, &Progress::spent);
  return due;
}

std::vector<std::string> Faults::Unfired() const {
  std::vector<std::string> texts;
  for (const Progress& progress : rules_) {
    if (progress.fired == 0) texts.push_back(progress.rule.text);
  }
  return texts;
}

}  // namespace adamini::api
