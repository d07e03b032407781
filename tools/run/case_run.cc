#include "tools/run/case_run.h"

#include <algorithm>
#include <utility>

#include "fdt/response.h"
#include "nucleus/call.h"
#include "tools/run/differences.h"

namespace adamini::tools {
namespace {

using script::Field;
using script::Step;

// How long a call sleeps before it counts as waiting for a record. One that goes to another
// process also sleeps while it is served.
constexpr std::chrono::milliseconds kLocalPatience(3);
constexpr std::chrono::milliseconds kRemotePatience(200);

std::vector<std::string> Reported(const absl::Status& status) {
  if (status.ok()) return {};
  return {std::string(status.message())};
}

}  // namespace

std::vector<std::string> CaseRun::Perform(const Step& step) {
  if (step.kind == Step::Kind::kSetClock || step.kind == Step::Kind::kAdvanceClock) {
    return Reported(target_.MoveClock(step));
  }
  if (!players_.contains(step.user)) players_.emplace(step.user, Player{ScriptUser(step.user)});
  Player& player = players_.at(step.user);
  if (step.kind == Step::Kind::kIdentify) {
    player.user.set_adabas_id(step.adabas_id);
    return {};
  }
  if (step.kind != Step::Kind::kResume) {
    if (const absl::Status status = Start(step, player); !status.ok()) return Reported(status);
  }
  return Await(step, player);
}

absl::Status CaseRun::Start(const Step& step, Player& player) {
  if (player.call != nullptr) return absl::FailedPreconditionError("this user is waiting");
  absl::StatusOr<script::Fields> call = player.user.Prepare(step, settings_.dbid);
  RETURN_IF_FAILED(call.status());
  std::set<std::string>& format_ids = player.format_ids[call->Number(Field::kDbid)];
  if (!nucleus::IsBlank(call->Bytes(Field::kAdd5))) format_ids.emplace(call->Bytes(Field::kAdd5));
  const script::Interface interface = InterfaceFor(step, *call, settings_.interface);
  player.call = std::make_unique<BackgroundCall>(target_.library(), player.user.adabas_id(),
                                                 *std::move(call), interface);
  return {};
}

std::vector<std::string> CaseRun::Await(const Step& step, Player& player) {
  if (player.call == nullptr) return {"no call of this user waits"};
  const auto patience = target_.is_local() ? kLocalPatience : kRemotePatience;
  if (step.waits && player.call->Blocks(patience, settings_.timeout)) return {};
  if (!player.call->ReturnsWithin(settings_.timeout)) return {"the call did not return in time"};
  const absl::StatusOr<Outcome> outcome = player.call->TakeOutcome();
  player.call.reset();
  if (!outcome.ok()) return Reported(outcome.status());
  player.user.Returned(*outcome);
  if (!step.waits) return Differences(step.expected, *outcome);
  return {"expected the call to wait, actual response " +
          std::to_string(outcome->result.Number(Field::kRsp))};
}

// Global formats outlive their user, so they are released too.
void CaseRun::CloseSessions(Player& player) {
  for (const auto& [dbid, format_ids] : std::exchange(player.format_ids, {})) {
    std::vector<script::Fields> calls(format_ids.size() + 2);
    auto call = calls.begin();
    call->Set(Field::kCmd, {.bytes = "BT"});
    for (const std::string& format_id : format_ids) {
      (++call)->Set(Field::kCmd, {.bytes = "RC"});
      call->Set(Field::kOp1, {.bytes = "C"});
      call->Set(Field::kAdd5, {.bytes = format_id});
    }
    calls.back().Set(Field::kCmd, {.bytes = "CL"});
    for (const script::Fields& each : calls) {
      Step step{.call = each};
      step.call.Set(Field::kDbid, {.number = dbid});
      if (Start(step, player).ok()) Await(step, player);
    }
  }
}

bool CaseRun::Finish() {
  const auto is_waiting = [](const auto& entry) { return entry.second.call != nullptr; };
  if (target_.is_private()) {
    if (std::ranges::any_of(players_, is_waiting)) target_.Detach();
    return std::ranges::all_of(players_, [this](const auto& entry) {
      return entry.second.call == nullptr || entry.second.call->ReturnsWithin(settings_.timeout);
    });
  }
  // Each session that closes may free the record for which another one waits.
  const auto deadline = std::chrono::steady_clock::now() + settings_.timeout;
  do {
    for (auto& [name, player] : players_) {
      if (player.call != nullptr && player.call->ReturnsWithin(kLocalPatience)) player.call.reset();
      if (player.call == nullptr) CloseSessions(player);
    }
    if (std::ranges::none_of(players_, is_waiting)) return true;
  } while (std::chrono::steady_clock::now() < deadline);
  return false;
}

}  // namespace adamini::tools
