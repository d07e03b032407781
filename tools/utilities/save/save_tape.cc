#include "tools/utilities/save/save_tape.h"

#include <filesystem>

#include "tools/utilities/frame/failure.h"
#include "tools/utilities/save/staging.h"

namespace adamini::tools {

absl::Status ReadSaveTape(Job& job, const DatabaseWork& work) {
  const StagingDirectory directory(std::filesystem::temp_directory_path());
  RETURN_IF_FAILED(StageSaveTape(job, directory));
  return ReadLocation(directory.path(), work);
}

}  // namespace adamini::tools
