// adamini import: adds the records of a text file to a file of a database directory.
#include "absl/strings/str_format.h"
#include "nucleus/utility/file_loader.h"
#include "tools/data/file_task.h"
#include "tools/data/load_display.h"

namespace adamini::tools {
namespace {

int Import(const Arguments& arguments) {
  uint64_t records = 0;
  const auto load = [&](nucleus::Administration& admin, nucleus::FileNumber file,
                        const std::string& cipher_code) {
    const auto loader = nucleus::FileLoader::Extend(
        admin, file, {.cipher_code = cipher_code, .description = "import"});
    RETURN_IF_FAILED(loader.status());
    LoadDisplay display;
    absl::Status loaded = api::LoadRecords(arguments.Value("PATH"), **loader, display.observer());
    records = display.records();
    return loaded;
  };
  const int status = RunOnFile(arguments, api::Use::kDurable, load);
  if (status == kExitSuccess) {
    absl::PrintF("Added %d record%s to file %s.\n", records, records == 1 ? "" : "s",
                 arguments.Value("--file"));
  }
  return status;
}

const Registration kImport({
    .name = "import",
    .summary = "Add CSV, JSON or JSON Lines records to a file, all or none",
    .example = "adamini import db --file 11 employees.csv",
    .options = {{"LOCATION", "A database directory", Option::Kind::kValue, true},
                {"PATH", "The records; - is standard input", Option::Kind::kValue, true},
                {"--file", "The file number; a cipher code is taken from ADAMINI_CIPHER",
                 Option::Kind::kValue, true}},
    .run = Import,
});

}  // namespace
}  // namespace adamini::tools
