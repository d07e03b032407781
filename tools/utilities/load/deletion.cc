#include "tools/utilities/load/deletion.h"

#include "nucleus/utility/record_scan.h"
#include "tools/utilities/compressed/unload_writer.h"
#include "tools/utilities/frame/failure.h"
#include "tools/utilities/frame/progress.h"
#include "tools/utilities/sequential/record_reader.h"
#include "tools/utilities/unload/isn_file.h"

namespace adamini::tools {
namespace {

struct Deleter {
  nucleus::RecordScan& old_version;
  nucleus::FileLoader& loader;
  UnloadWriter& deleted;
  uint64_t missing = 0;  // ISNs that were named alone and have no record
  uint64_t first_missing = 0;
  Progress progress{"records deleted"};

  absl::Status Delete(const NumberRange& range) {
    const storage::AddressConverter& addresses = old_version.file().stored->address_converter();
    uint64_t isn = addresses.AtOrAbove(range.first);
    if (range.first == range.last && isn != range.first && missing++ == 0) {
      first_missing = range.first;
    }
    for (; isn != 0 && isn <= range.last; isn = addresses.AtOrAbove(isn + 1)) {
      const absl::Status status = loader.Delete(isn);
      if (absl::IsNotFound(status)) continue;  // it was named before
      RETURN_IF_FAILED(status);
      old_version.Read(isn);
      RETURN_IF_FAILED(deleted.Add(isn, old_version.record()));
      progress.Step();
    }
    return {};
  }

  absl::Status DeleteListed(RecordReader reader) {
    while (reader.Next()) {
      const absl::StatusOr<std::vector<NumberRange>> ranges = ParseIsnRecord(reader.record());
      if (!ranges.ok()) return Within(reader.Place(), ranges.status());
      for (const NumberRange& range : *ranges) RETURN_IF_FAILED(Delete(range));
    }
    return reader.status();
  }
};

}  // namespace

absl::Status DeleteRecords(Job& job, const Statement& statement, nucleus::Administration& admin,
                           const nucleus::LoadedFile& file, nucleus::FileLoader& loader) {
  std::vector<ContainerWriter*> old;
  if (statement.Has("SAVEDREC") || job.dds().Has("OLD")) {
    ASSIGN_OR_FAIL(old.emplace_back(), job.CreateContainer("OLD", kUnloadFormat));
  }
  UnloadWriter deleted(old);
  RETURN_IF_FAILED(deleted.BeginFile(DescriptionOf(file), CipherCodeOf(file, statement)));
  ASSIGN_OR_FAIL(
      const auto scan,
      nucleus::RecordScan::Open(admin, file.number, {.cipher_code = statement.String("CODE")}));
  Deleter deleter{*scan, loader, deleted};
  for (const NumberRange& range : statement.Ranges("DELISN"))
    RETURN_IF_FAILED(deleter.Delete(range));
  if (statement.Has("DDISN")) {
    ASSIGN_OR_FAIL(std::vector<DataSet> parts, job.dds().Input("ISN"));
    RETURN_IF_FAILED(deleter.DeleteListed(RecordReader(std::move(parts))));
  }
  job.report().Value("Records deleted", deleted.count());
  if (deleter.missing > 0) {
    job.Warn(Text(deleter.missing, " ISN(s) to delete had no record; the first is ",
                  deleter.first_missing));
  }
  return {};
}

}  // namespace adamini::tools
