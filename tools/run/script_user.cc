#include "tools/run/script_user.h"

#include <cstdlib>

#include "api/link/adabas_id.h"
#include "fdt/response.h"

namespace adamini::tools {
namespace {

using script::Field;

constexpr script::Place kUserNameInId = {12, 8};

absl::Status FillSecrets(script::Value& value) {
  for (const script::Gap& gap : value.gaps) {
    const std::string variable = "ADAMINI_SECRET_" + std::to_string(gap.secret);
    const char* set = std::getenv(variable.c_str());
    std::string secret = set != nullptr ? set : "";
    if (set == nullptr || secret.size() > gap.length) {
      return absl::InvalidArgumentError("set " + variable +
                                        " to the password or cipher code, of at most 8 bytes");
    }
    secret.resize(gap.length, ' ');
    value.bytes.replace(gap.offset, gap.length, secret);
  }
  value.gaps.clear();
  return {};
}

}  // namespace

ScriptUser::ScriptUser(const std::string& name) {
  const api::AdabasId id = api::NewAdabasId();
  adabas_id_.assign(id.begin(), id.end());
  std::string padded = name;
  padded.resize(kUserNameInId.size, ' ');
  adabas_id_.replace(kUserNameInId.offset, kUserNameInId.size, padded);
}

absl::StatusOr<script::Fields> ScriptUser::Prepare(const script::Step& step, unsigned dbid) {
  script::Fields call;
  if (step.kind == script::Step::Kind::kAgain) {
    const auto earlier =
        calls_.find(step.earlier_command.empty() ? latest_command_ : step.earlier_command);
    if (earlier == calls_.end()) return absl::InvalidArgumentError("again: no such earlier call");
    call = earlier->second;
  }
  for (auto [field, values] : step.call.all()) {
    for (script::Value& value : values) RETURN_IF_FAILED(FillSecrets(value));
    call.all()[field] = std::move(values);
  }
  if (!call.Has(Field::kDbid)) call.Set(Field::kDbid, {.number = dbid});
  latest_command_ = call.Bytes(Field::kCmd);
  calls_[latest_command_] = call;
  return call;
}

void ScriptUser::Returned(const Outcome& outcome) {
  for (const auto& [field, values] : outcome.result.all()) {
    const script::FieldInfo& info = script::InfoOf(field);
    if (info.use == script::FieldInfo::kInOut && !info.per_segment()) {
      calls_[latest_command_].Set(field, values[0]);
    }
  }
}

script::Interface InterfaceFor(const script::Step& step, const script::Fields& call,
                               script::Interface preferred) {
  return step.via.value_or(script::FitsAcb(call) ? preferred : script::Interface::kAcbx);
}

}  // namespace adamini::tools
