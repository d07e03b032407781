#include "nucleus/commands/dispatch.h"

#include <algorithm>
#include <array>
#include <cstring>

#include "nucleus/commands/handlers.h"

namespace adamini::nucleus {
namespace {

constexpr unsigned kFile = Command::kNamesFile;
constexpr unsigned kList = kFile | Command::kTakesCommandId;
constexpr unsigned kRecord = kList | Command::kPairsBuffers;
constexpr unsigned kReads = Command::kOnlyReads;

constexpr Command kCommands[] = {
    {{'A', '1'}, UpdateRecord, kRecord, "HRLUX", "HVTL", ""},
    {{'A', '4'}, UpdateRecord, kRecord, "HRLUX", "HVTL", ""},
    {{'B', 'T'}, BackOutTransaction, 0, "MPS", "F", "H"},
    {{'C', '1'}, WriteCheckpoint, 0, "F", "F", ""},
    {{'C', '3'}, WriteExclusiveCheckpoint, 0, "", "E", ""},
    {{'C', '5'}, WriteToLog, 0, "R", "", ""},
    {{'C', 'L'}, CloseSession, 0, "", "E", ""},
    {{'E', '1'}, DeleteRecord, kFile, "R", "V", ""},
    {{'E', '4'}, DeleteRecord, kFile, "R", "V", ""},
    {{'E', 'T'}, EndTransaction, 0, "MPS", "E", "H"},
    {{'H', 'I'}, HoldRecord, kFile, "R", "", "S"},
    {{'L', '1'}, ReadByIsn, kRecord | kReads, "FMOPR", "FIJKLN", "CQS"},
    {{'L', '2'}, ReadPhysical, kRecord | kReads, "MOPR", "", "CQS"},
    {{'L', '3'}, ReadLogical, kRecord | kReads, "MOPR", "ADV", "CQS"},
    {{'L', '4'}, ReadByIsn, kRecord, "FMOPR", "FIJKLN", "CQS"},
    {{'L', '5'}, ReadPhysical, kRecord, "MOPR", "", "CQS"},
    {{'L', '6'}, ReadLogical, kRecord, "MOPR", "ADV", "CQS"},
    {{'L', '9'}, ReadValues, kRecord | kReads, "MOP", "ADI", ""},
    {{'L', 'F'}, ReadFieldDefinitions, kFile | kReads, "", "FISX", ""},
    {{'N', '1'}, AddRecord, kRecord, "FR", "", ""},
    {{'N', '2'}, AddRecord, kRecord, "FR", "", ""},
    {{'O', 'P'}, OpenSession, 0, "RS", "ES", ""},
    {{'R', 'C'}, ReleaseCommandId, 0, "CDEFGILOS", "CDEFGILOS", ""},
    {{'R', 'E'}, ReadUserData, kReads, "AI", "", ""},
    {{'R', 'I'}, ReleaseRecord, kFile, "", "", "S"},
    {{'S', '1'}, FindRecords, kRecord | kReads, "HIR", "HI", "CQS"},
    {{'S', '2'}, FindRecords, kRecord | kReads, "HIR", "DHI", "CQS"},
    {{'S', '4'}, FindRecords, kRecord, "HIR", "HI", "CQS"},
    {{'S', '5'}, FindCoupled, kList | kReads, "HI", "HI", ""},
    {{'S', '8'}, CombineLists, kList | kReads, "HI", "DNO", ""},
    {{'S', '9'}, SortList, kList | kReads, "HIS", "DIS", ""},
};

// Both characters of a code lie between '0' and 'Z'.
constexpr size_t kAlphabet = 'Z' - '0' + 1;
constexpr auto kPositions = [] {
  std::array<std::array<uint8_t, kAlphabet>, kAlphabet> positions{};
  uint8_t position = 0;
  for (const Command& command : kCommands) {
    positions[command.code[0] - '0'][command.code[1] - '0'] = ++position;
  }
  return positions;
}();

[[gnu::noinline]] Response CheckOptions(const Context& ctx, const Command& command) {
  const std::pair<char, const char*> options[] = {{ctx.call.option1, command.options1},
                                                  {ctx.call.option2, command.options2},
                                                  {ctx.call.option3, command.options3}};
  for (const auto& [given, known] : options) {
    // An option field that the command does not use may hold anything.
    if (given == ' ' || *known == 0 || std::strchr(known, given) != nullptr) continue;
    return ctx.Fail(ctx.dialect().unknown_option, "option ", Quoted(std::span(&given, 1)),
                    " is none of ", known);
  }
  return {};
}

size_t CountInUse(const CommandIdTable& table) {
  return std::count_if(table.entries().begin(), table.entries().end(), [](const auto& entry) {
    return entry.second->holds_position() || entry.second->format.is_live();
  });
}

// For a command ID that has no entry yet.
[[gnu::noinline]] Response CheckCommandIdLimits(Context& ctx) {
  const CommandIdTable& table = ctx.user.command_ids;
  const size_t entries = table.entries().size();
  const uint64_t limit = ctx.shared.parameters.command_ids;
  if (limit != 0 && entries >= limit && CountInUse(table) >= limit) {
    return ctx.Fail({Rsp::kStoredFormatUnfit}, "the user has ", limit,
                    " command IDs, which is NQCID");
  }
  if (entries == 0 || entries % Warnings::kManyCommandIds != 0) return {};
  if (CountInUse(table) < Warnings::kManyCommandIds) return {};
  return ctx.Warn(Warning::kManyCommandIds, Rsp::kStoredFormatUnfit,
                  Words(ctx.user.Name(), " has more than ", Warnings::kManyCommandIds,
                        " command IDs; release those that it is done with by RC"));
}

Response AdmitCommandId(Context& ctx) {
  const CommandId id = ctx.call.command_id;
  // ET's 255th sequence number starts with FF too, and programs leave it in the control block.
  if (id != CommandId::kGenerate && (static_cast<uint32_t>(id) & 0xFF) == 0xFF &&
      id != ctx.user.returned_number) {
    return ctx.Fail({Rsp::kInvalidCommandId}, "the command ID ", id, " starts with X'FF'");
  }
  if (ctx.user.command_ids.Find(id) != nullptr) return {};
  return CheckCommandIdLimits(ctx);
}

}  // namespace

const Command* FindCommand(CommandCode code) {
  const size_t first = static_cast<unsigned char>(code[0] - '0');
  const size_t second = static_cast<unsigned char>(code[1] - '0');
  if (first >= kAlphabet || second >= kAlphabet || kPositions[first][second] == 0) return nullptr;
  return &kCommands[kPositions[first][second] - 1];
}

Response Dispatch(Context& ctx, const Command& command) {
  Call& call = ctx.call;
  if (!ctx.dialect().unknown_option.ok()) RETURN_IF_FAILED(CheckOptions(ctx, command));
  if (call.formats.size() != call.records.size() && command.has(Command::kPairsBuffers) &&
      !call.formats.empty() && !call.records.empty()) {
    return ctx.Fail({Rsp::kInvalidCommand, 1013}, "there are ", call.formats.size(),
                    " format buffers and ", call.records.size(), " record buffers");
  }
  if (!command.has(Command::kTakesCommandId) || !IsGiven(call.command_id)) {
    return command.handler(ctx);
  }
  RETURN_IF_FAILED(AdmitCommandId(ctx));
  if (call.command_id != CommandId::kGenerate) return command.handler(ctx);

  const CommandId generated = call.command_id = ctx.user.command_ids.Generate();
  const Response response = command.handler(ctx);
  if (!ReturnsResults(response)) ctx.user.command_ids.Withdraw(generated);
  return response;
}

}  // namespace adamini::nucleus
