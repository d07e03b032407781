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

std::optional<FaultRule> Faults::Fire(const nucleus::Call& call, nucleus::Isn reached) {
  std::optional<FaultRule> due;
  for (Progress& progress : rules_) {
    if (progress.spent() || !progress.rule.Matches(call, reached)) continue;
    if (++progress.matched < progress.rule.nth || due) continue;
    ++progress.fired;
    due = progress.rule;
  }
  if (due) armed_ = !std::ranges::all_of(rules_, &Progress::spent);
  return due;
}

fdt::Response Faults::Reach(const nucleus::Call& call, nucleus::Isn isn, bool in_batch) {
  const std::lock_guard lock(readers_);
  // Only 145 belongs into a multifetch's table. Any other response would take the records before
  // this one with it, so it waits for the next call.
  const auto ends_batch = [&](const Progress& progress) {
    return !progress.spent() && progress.rule.Matches(call, isn) &&
           static_cast<fdt::Rsp>(progress.rule.response) != fdt::Rsp::kHeldByOther;
  };
  if (in_batch && std::ranges::any_of(rules_, ends_batch)) return {fdt::Rsp::kBufferTooShort};
  const std::optional<FaultRule> rule = Fire(call, isn);
  return rule ? rule->Inject(call) : fdt::Response();
}

std::vector<std::string> Faults::Unfired() const {
  std::vector<std::string> texts;
  for (const Progress& progress : rules_) {
    if (progress.fired == 0) texts.push_back(progress.rule.text);
  }
  return texts;
}

}  // namespace adamini::api
