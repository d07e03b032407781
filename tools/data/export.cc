// adamini export: writes a file's records to standard output, in ISN order.
#include <cerrno>
#include <cstdio>

#include "absl/strings/ascii.h"
#include "api/records/record_writer.h"
#include "api/records/text_input.h"
#include "nucleus/utility/record_scan.h"
#include "tools/data/file_task.h"

namespace adamini::tools {
namespace {

constexpr size_t kWriteSize = size_t{64} * 1024;

absl::Status Write(std::string& text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    return absl::ErrnoToStatus(errno, "cannot write the records");
  }
  text.clear();
  return absl::OkStatus();
}

absl::Status WriteRecords(nucleus::RecordScan& scan, bool as_csv) {
  api::RecordWriter writer(scan.file().schema->fdt());
  std::string text;
  if (as_csv) writer.AppendCsvHeader(text);
  while (scan.Next()) {
    if (as_csv) {
      writer.AppendCsvRow(scan.record(), scan.isn(), text);
    } else {
      writer.AppendJson(scan.record(), scan.isn(), text);
      text += '\n';
    }
    if (text.size() >= kWriteSize) RETURN_IF_FAILED(Write(text));
  }
  return Write(text);
}

int Export(const Arguments& arguments) {
  const std::string format = absl::AsciiStrToLower(arguments.Value("--format", "jsonl"));
  if (format != "jsonl" && format != "csv") {
    return Fail("--format is " + api::Quoted(format) + "; expected jsonl or csv", kExitUsage);
  }
  return RunOnFile(arguments, api::Use::kReadOnly,
                   [&](nucleus::Administration& admin, nucleus::FileNumber file,
                       const std::string& cipher_code) {
                     const auto scan =
                         nucleus::RecordScan::Open(admin, file, {.cipher_code = cipher_code});
                     return scan.ok() ? WriteRecords(**scan, format == "csv") : scan.status();
                   });
}

const Registration kExport({
    .name = "export",
    .summary = "Write a file's records to standard output",
    .example = "adamini export db --file 11 --format csv > employees.csv",
    .options = {{"LOCATION", "A database directory or a fixture folder", Option::Kind::kValue,
                 true},
                {"--file", "The file number; a cipher code is taken from ADAMINI_CIPHER",
                 Option::Kind::kValue, true},
                {"--format", "jsonl (the default) or csv"}},
    .run = Export,
});

}  // namespace
}  // namespace adamini::tools
