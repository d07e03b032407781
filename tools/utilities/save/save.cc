// ADASAV SAVE and MERGE.
#include <optional>
#include <utility>

#include "nucleus/clock.h"
#include "tools/serve/operator_link.h"
#include "tools/utilities/frame/failure.h"
#include "tools/utilities/frame/progress.h"
#include "tools/utilities/recovery/directory.h"
#include "tools/utilities/recovery/log_range.h"
#include "tools/utilities/save/adasav.h"
#include "tools/utilities/save/delta_base.h"
#include "tools/utilities/save/save_writer.h"
#include "tools/utilities/save/staging.h"

namespace adamini::tools {
namespace {

using storage::Store;

// Writes the blocks that differ from `base`, and makes it describe the new state.
absl::Status WriteBlocks(const BlockSource& blocks, DeltaBase& base, SaveWriter& writer,
                         SaveLabel& label) {
  auto earlier = std::exchange(base.digests, {});
  Progress progress("blocks read");
  RETURN_IF_FAILED(blocks([&](const SavedBlock& block) {
    progress.Step();
    const uint64_t digest = block.Digest();
    label.content += digest;
    base.digests.emplace_hint(base.digests.end(), block.key, digest);
    const auto was = earlier.extract(block.key);
    return was && was.mapped() == digest ? absl::OkStatus() : writer.Write(block);
  }));
  for (const auto& [key, digest] : earlier) RETURN_IF_FAILED(writer.Write({key}));
  return {};
}

// `server` is null for an offline save.
absl::Status SaveStore(Job& job, const Statement& statement, const Store& store,
                       OperatorLink* server) {
  const FileSelection selection = SelectionOf(statement);
  ASSIGN_OR_FAIL(const storage::Catalog catalog, Narrow(store.CurrentCatalog(), selection));
  SaveLabel label{.time = nucleus::Clock().Now(), .whole_database = selection.whole()};
  DeltaBase base{catalog.general.identity};
  if (statement.Has("DELTA")) {
    ASSIGN_OR_FAIL(base, DeltaBase::Read(store.directory(), base.identity));
    label.chain = base.chain;
    label.first_delta = label.last_delta = ++base.delta;
  }
  ASSIGN_OR_FAIL(SaveWriter writer, SaveWriter::Create(job, statement));
  RETURN_IF_FAILED(WriteBlocks(BlocksOf(store.pool(), catalog), base, writer, label));
  if (server != nullptr) {
    ASSIGN_OR_FAIL(label.end_entry, server->Ask(OperatorCommand::kEndSave));
  }
  RETURN_IF_FAILED(writer.Finish(catalog, label));
  RETURN_IF_FAILED(job.PublishOutputs());
  PrintSave(label, catalog, job.report());
  job.report().Value("Blocks written", writer.count());

  if (!selection.whole()) return {};
  base.chain = label.chain;
  if (const absl::Status noted = base.Write(store.directory()); !noted.ok()) {
    job.Warn(Text("no delta can build on this save: ", std::string(noted.message())));
  }
  return {};
}

}  // namespace

absl::Status Save(Job& job, const Statement& statement) {
  if (statement.Has("DELTA") && statement.Has("FILE")) {
    return Failure("a delta is of the whole database; leave out FILES");
  }
  ASSIGN_OR_FAIL(const std::string directory, DirectoryOf(job));
  std::optional<OperatorLink> server = OperatorLink::Dial(directory);
  if (!server)
    return SaveStore(job, statement, *OpenStore(directory, Store::Mode::kScratch), nullptr);

  const auto begin =
      statement.Has("FILE") ? OperatorCommand::kBeginFileSave : OperatorCommand::kBeginDatabaseSave;
  RETURN_IF_FAILED(server->Ask(begin).status());
  return SaveStore(job, statement, *OpenStore(directory, Store::Mode::kFlushed), &*server);
}

absl::Status Merge(Job& job, const Statement& statement) {
  ASSIGN_OR_FAIL(const SaveChain chain, SaveChain::Open(job, {"FULL"}));
  RETURN_IF_FAILED(chain.CheckPattern(statement));
  ASSIGN_OR_FAIL(SaveWriter writer, SaveWriter::Create(job, statement));
  RETURN_IF_FAILED(chain.ForEach([&](const SavedBlock& block) { return writer.Write(block); }));
  SaveLabel label = chain.label();
  RETURN_IF_FAILED(writer.Finish(chain.catalog(), label));
  PrintSave(label, chain.catalog(), job.report());
  job.report().Value("Blocks written", writer.count());
  return {};
}

}  // namespace adamini::tools
