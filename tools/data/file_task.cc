#include "tools/data/file_task.h"

#include "absl/strings/str_cat.h"
#include "api/database/cipher_code.h"
#include "storage/error.h"
#include "tools/cli/number_option.h"

namespace adamini::tools {

int RunOnFile(const Arguments& arguments, api::Use use, const FileTask& task) {
  uint32_t file = 0;
  const absl::Status read = ReadNumber(arguments, "--file", 1, nucleus::kHighestFileNumber, &file);
  if (!read.ok()) return Fail(std::string(read.message()), kExitUsage);
  const auto database = api::OpenLocation(arguments.Value("LOCATION"), use);
  if (!database.ok()) return Fail(std::string(database.status().message()));

  absl::Status status;
  try {
    nucleus::Administration admin(**database);
    status = task(admin, static_cast<nucleus::FileNumber>(file), api::CipherCodeOfEnvironment());
  } catch (const storage::Error& error) {
    return Fail(error.what());
  }
  status.Update((*database)->Close());
  if (status.ok()) return kExitSuccess;
  return Fail(absl::StrCat(status.message(), absl::IsPermissionDenied(status)
                                                 ? "; set ADAMINI_CIPHER to the file's code"
                                                 : ""));
}

}  // namespace adamini::tools
