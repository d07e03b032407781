#include "tools/shell/shell_calls.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "api/include/adamini.h"
#include "tools/run/differences.h"
#include "tools/shell/outcome_text.h"

namespace adamini::tools {
namespace {

using script::Step;

// A call that sleeps this long waits for a record; a served one also sleeps while it is on its way.
constexpr std::chrono::milliseconds kLocalPatience(50);
constexpr std::chrono::milliseconds kRemotePatience(500);
constexpr std::chrono::hours kLongestCall(24);

absl::Status MoveClock(const Step& step, unsigned dbid) {
  const auto move = step.kind == Step::Kind::kSetClock ? adamini_clock_set : adamini_clock_advance;
  return move(dbid, step.microseconds) == 0 ? absl::OkStatus()
                                            : absl::UnknownError(adamini_last_error());
}

absl::Status CheckExpectation(const Step& step, const std::optional<Outcome>& outcome) {
  if (step.waits == outcome.has_value()) {
    return absl::UnknownError(step.waits ? "expected the call to wait" : "the call still waits");
  }
  if (step.waits) return {};
  const std::string differences = absl::StrJoin(Differences(step.expected, *outcome), "; ");
  return differences.empty() ? absl::OkStatus() : absl::UnknownError(differences);
}

}  // namespace

absl::Status ShellCalls::Perform(const Step& step, std::string& out) {
  RETURN_IF_FAILED(database_.OpenForCalls());
  absl::Status status = Play(step, out);
  for (auto& [name, caller] : callers_) {
    status.Update(Collect(absl::StrCat(name, name.empty() ? "" : ": ", "resumed "), caller, out));
  }
  return status;
}

absl::Status ShellCalls::Play(const Step& step, std::string& out) {
  if (step.kind == Step::Kind::kSetClock || step.kind == Step::Kind::kAdvanceClock) {
    return MoveClock(step, database_.dbid());
  }
  if (!callers_.contains(step.user)) callers_.emplace(step.user, Caller{ScriptUser(step.user)});
  Caller& caller = callers_.at(step.user);
  if (step.kind == Step::Kind::kIdentify) {
    caller.user.set_adabas_id(step.adabas_id);
    return {};
  }
  if (step.kind != Step::Kind::kResume) {
    if (expects_success_ && caller.unchecked)
      RETURN_IF_FAILED(CheckExpectation({}, caller.outcome));
    RETURN_IF_FAILED(Start(step, caller));
  } else if (caller.call == nullptr && !caller.outcome) {
    return absl::FailedPreconditionError("no call of this user waits");
  }
  RETURN_IF_FAILED(Collect("", caller, out));
  if (caller.call != nullptr) out += "waits; go on as another user, as in 'bob: ET'\n";
  caller.unchecked = false;
  const bool states_one = step.waits || !step.expected.all().empty();
  if (!states_one && (!expects_success_ || !caller.outcome)) return {};
  return CheckExpectation(step, caller.outcome);
}

absl::Status ShellCalls::Start(const Step& step, Caller& caller) {
  if (caller.call != nullptr) {
    return absl::FailedPreconditionError("this user waits for a record; 'holds' shows for whom");
  }
  absl::StatusOr<script::Fields> call = caller.user.Prepare(step, database_.dbid());
  RETURN_IF_FAILED(call.status());
  caller.sent = *call;
  caller.outcome.reset();
  caller.call =
      std::make_unique<BackgroundCall>(Library::BuiltIn(), caller.user.adabas_id(), *call,
                                       InterfaceFor(step, *call, script::Interface::kAcbx));
  return {};
}

absl::Status ShellCalls::Collect(const std::string& heading, Caller& caller, std::string& out) {
  if (caller.call == nullptr) return {};
  caller.call->Blocks(database_.is_remote() ? kRemotePatience : kLocalPatience, kLongestCall);
  if (!caller.call->ReturnsWithin({})) return {};
  absl::StatusOr<Outcome> outcome = std::exchange(caller.call, nullptr)->TakeOutcome();
  RETURN_IF_FAILED(outcome.status());
  caller.user.Returned(*outcome);
  absl::StrAppend(&out, heading, DescribeOutcome(caller.sent, *outcome, database_));
  caller.outcome = *std::move(outcome);
  caller.unchecked = true;
  return {};
}

}  // namespace adamini::tools
