#include "tools/utilities/frame/statement.h"

#include <algorithm>

namespace adamini::tools {

const Parameter* Statement::Find(std::string_view keyword) const {
  const auto found = std::ranges::find(parameters_, keyword, &Parameter::keyword);
  return found == parameters_.end() ? nullptr : &*found;
}

bool Statement::Has(std::string_view keyword) const { return Find(keyword) != nullptr; }

uint64_t Statement::Number(std::string_view keyword, uint64_t otherwise) const {
  const Parameter* parameter = Find(keyword);
  return parameter == nullptr || parameter->ranges.empty() ? otherwise : parameter->ranges[0].first;
}

std::string Statement::String(std::string_view keyword, std::string_view otherwise) const {
  std::string text(Has(keyword) ? "" : otherwise);
  for (const Parameter& parameter : parameters_) {
    if (parameter.keyword == keyword) text += parameter.text;
  }
  return text;
}

bool Statement::Yes(std::string_view keyword, bool otherwise) const {
  return Has(keyword) ? Find(keyword)->text == "YES" : otherwise;
}

std::vector<NumberRange> Statement::Ranges(std::string_view keyword) const {
  std::vector<NumberRange> ranges;
  for (const Parameter& parameter : parameters_) {
    if (parameter.keyword != keyword) continue;
    ranges.insert(ranges.end(), parameter.ranges.begin(), parameter.ranges.end());
  }
  return ranges;
}

std::vector<uint32_t> Statement::Numbers(std::string_view keyword) const {
  std::vector<uint32_t> numbers;
  for (const NumberRange& range : Ranges(keyword)) {
    for (uint64_t number = range.first; number <= range.last; ++number) numbers.push_back(number);
  }
  return numbers;
}

bool Statement::Selects(std::string_view keyword, uint64_t number) const {
  const auto holds = [number](const NumberRange& range) {
    return range.first <= number && number <= range.last;
  };
  return !Has(keyword) || std::ranges::any_of(Ranges(keyword), holds);
}

std::vector<Statement> Statement::Groups(std::string_view keyword) const {
  std::vector<Parameter> shared;
  std::vector<Statement> groups;
  for (const Parameter& parameter : parameters_) {
    if (parameter.keyword == keyword) groups.emplace_back(function_, std::vector<Parameter>());
    (groups.empty() ? shared : groups.back().parameters_).push_back(parameter);
  }
  for (Statement& group : groups) {
    const Statement own = group;
    for (const Parameter& parameter : shared) {
      if (!own.Has(parameter.keyword)) group.parameters_.push_back(parameter);
    }
  }
  return groups;
}

}  // namespace adamini::tools
