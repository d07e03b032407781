#include "tools/cli/subcommand.h"

#include <cstdio>
#include <utility>

namespace adamini::tools {
namespace {

std::map<std::string, Subcommand>& Registry() {
  static std::map<std::string, Subcommand> registry;
  return registry;
}

}  // namespace

void Arguments::Set(const std::string& name, std::vector<std::string> values) {
  values_[name] = std::move(values);
}

std::string Arguments::Value(std::string_view name, std::string_view otherwise) const {
  const auto found = values_.find(name);
  if (found == values_.end() || found->second.empty()) return std::string(otherwise);
  return found->second.back();
}

std::vector<std::string> Arguments::Values(std::string_view name) const {
  const auto found = values_.find(name);
  return found == values_.end() ? std::vector<std::string>() : found->second;
}

Registration::Registration(Subcommand subcommand) {
  const std::string name = subcommand.name;
  Registry()[name] = std::move(subcommand);
}

const std::map<std::string, Subcommand>& Subcommands() { return Registry(); }

int Fail(std::string_view message, int status) {
  std::fprintf(stderr, "adamini: %.*s\n", static_cast<int>(message.size()), message.data());
  return status;
}

}  // namespace adamini::tools
