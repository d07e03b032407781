#include "tools/utilities/save/save_tape.h"

#include <filesystem>

#include "tools/utilities/frame/failure.h"
#include "tools/utilities/recovery/directory.h"
#include "tools/utilities/save/staging.h"
#include "tools/utilities/save/staging_directory.h"

namespace adamini::tools {
namespace {

absl::Status StageSaveTape(Job& job, const StagingDirectory& directory) {
  ASSIGN_OR_FAIL(const SaveChain chain, SaveChain::Open(job, {"SAVE", "FULL"}));
  const auto store = OpenStore(directory.path(), storage::Store::Mode::kCreate);
  RETURN_IF_FAILED(Stage(job, chain, {}, *store).status());
  store->general().log_number = chain.catalog().general.log_number;
  store->Close();
  return {};
}

}  // namespace

absl::Status ReadSaveTape(Job& job, const DatabaseWork& work) {
  const StagingDirectory directory(std::filesystem::temp_directory_path());
  RETURN_IF_FAILED(StageSaveTape(job, directory));
  return ReadLocation(directory.path(), work);
}

absl::Status ReadDatabaseOrSaveTape(Job& job, const Statement& statement,
                                    const DatabaseWork& work) {
  if (statement.Has("SAVETAPE")) return ReadSaveTape(job, work);
  if (job.dds().Has("SAVE") || job.dds().Has("FULL")) {
    return Failure("the save would not be read; add SAVETAPE");
  }
  return ReadDatabase(job, work);
}

}  // namespace adamini::tools
