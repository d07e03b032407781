#include "tools/utilities/save/staging.h"

#include "tools/utilities/frame/failure.h"
#include "tools/utilities/frame/progress.h"
#include "tools/utilities/plog/log_sequence.h"
#include "tools/utilities/recovery/replay.h"
#include "tools/utilities/save/file_structure.h"

namespace adamini::tools {
namespace {

using storage::FileNumber;

absl::Status RedoOnlineWork(Job& job, const SaveChain& chain, const FileSelection& selection,
                            storage::Store& store) {
  const storage::GeneralControlBlock& saved = chain.catalog().general;
  const uint64_t end = chain.label().end_entry;
  if (!job.dds().Has("PLOG")) {
    if (end == saved.last_entry + 1) return {};
    return Failure("users worked during this online save; add --dd PLOG=PATH with log ",
                   saved.log_number);
  }
  ASSIGN_OR_FAIL(const std::vector<DataSet> parts, job.dds().Input("PLOG"));
  ASSIGN_OR_FAIL(const LogSequence logs, LogSequence::Open(parts, {saved.identity}));
  if (logs.identity() != saved.identity) return Failure("PLOG belongs to another database");
  if (logs.entries().first > saved.last_entry + 1 || logs.entries().last < end) {
    return Failure("PLOG has blocks ", logs.entries().first, " to ", logs.entries().last,
                   ", and the save needs ", saved.last_entry + 1, " to ", end, ", of log ",
                   saved.log_number);
  }
  Replay replay(store);
  return logs.ForEach([&](const LoggedEntry& logged) -> absl::Status {
    if (logged.number() <= saved.last_entry || logged.number() > end) return {};
    return replay.Redo(logged, [&](FileNumber file) {
      return Number(file) == 0 || (selection.Has(file) && chain.catalog().files.contains(file));
    });
  });
}

}  // namespace

absl::StatusOr<storage::Catalog> Narrow(storage::Catalog catalog, const FileSelection& selection) {
  for (const FileNumber file : selection.files) {
    if (catalog.files.contains(file)) continue;
    std::string present;
    for (const auto& [number, control] : catalog.files) present += Text(" ", Number(number));
    return Failure("there is no file ", Number(file), "; the files are:", present);
  }
  std::erase_if(catalog.files, [&](const auto& file) { return !selection.Has(file.first); });
  return catalog;
}

absl::Status CopyFiles(const storage::Catalog& catalog, const BlockSource& blocks,
                       storage::Store& target) {
  auto files = catalog.files;
  std::map<storage::SpaceId, storage::SpaceId> moved;
  for (auto& [number, control] : files) {
    for (storage::SpaceId* space : control.Spaces()) {
      *space = moved.emplace(*space, target.NewSpace()).first->second;
    }
  }
  Progress progress("blocks copied");
  RETURN_IF_FAILED(blocks([&](const SavedBlock& block) -> absl::Status {
    const auto space = moved.find(block.key.space);
    if (space == moved.end()) return {};
    const size_t size = sizeof(uint64_t) + block.bytes.size();
    if (size < sizeof(storage::BlockHeader) ||
        storage::Load<uint32_t>(block.bytes.data()) != size) {
      return Failure("the save is damaged: a block is not as long as it says");
    }
    char* copy = target.pool().Create({space->second, block.key.number}, size);
    block.bytes.copy(copy + sizeof(uint64_t), block.bytes.size());
    target.FlushAbove(kRecoveryPoolBytes);
    progress.Step();
    return {};
  }));
  CheckStructure(target.pool(), files);
  for (const auto& [number, control] : files) target.InstallFile(number, {target.pool(), control});
  return {};
}

absl::StatusOr<LogPosition> Stage(Job& job, const SaveChain& chain, const FileSelection& selection,
                                  storage::Store& store) {
  if (chain.label().is_delta()) return Failure("a delta is of no use without its full save");
  ASSIGN_OR_FAIL(const storage::Catalog catalog, Narrow(chain.catalog(), selection));
  RETURN_IF_FAILED(CopyFiles(
      catalog, [&](BlockVisitor visit) { return chain.ForEach(visit); }, store));
  store.ChangeCheckpointFile() = *catalog.checkpoint_file;
  store.set_security(catalog.security);
  store.general().created = catalog.general.created;
  if (!chain.label().online())
    return LogPosition{catalog.general.identity, catalog.general.last_entry};
  RETURN_IF_FAILED(RedoOnlineWork(job, chain, selection, store));
  return LogPosition{catalog.general.identity, chain.label().end_entry};
}

}  // namespace adamini::tools
