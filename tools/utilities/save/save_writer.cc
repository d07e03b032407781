#include "tools/utilities/save/save_writer.h"

#include <random>

#include "storage/log/log_file.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {

absl::StatusOr<SaveWriter> SaveWriter::Create(Job& job, const Statement& statement) {
  SaveWriter writer;
  writer.drives_.resize(statement.Number("DRIVES", 1));
  for (uint32_t drive = 1; drive <= kMaxDrives; ++drive) {
    for (const std::string_view stem : {"SAVE", "DUAL"}) {
      const std::string dd = Text(stem, drive);
      if (drive <= writer.drives_.size() && (stem == "SAVE" || statement.Has("TWOCOPIES"))) {
        ASSIGN_OR_FAIL(writer.drives_[drive - 1].emplace_back(),
                       job.CreateContainer(dd, kSaveFormat));
      } else if (job.dds().Has(dd)) {
        return Failure(dd, " would not be written; add ",
                       drive > writer.drives_.size() ? Text("DRIVES=", drive) : "TWOCOPIES");
      }
    }
  }
  return writer;
}

absl::Status SaveWriter::Write(const SavedBlock& block) {
  return WriteRecord(
      count_++ % drives_.size(), block.bytes.empty() ? SaveRecord::kErased : SaveRecord::kBlock,
      Text(storage::BytesOf(block.key.space), storage::BytesOf(block.key.number), block.bytes));
}

absl::Status SaveWriter::Finish(const storage::Catalog& catalog, SaveLabel& label) {
  std::random_device random;
  label.id = uint64_t{random()} << 32 | random();
  if (label.chain == 0) label.chain = label.id;
  label.storage_version = storage::kFormatVersion;
  label.parts = drives_.size();
  RETURN_IF_FAILED(WriteRecord(0, SaveRecord::kCatalog, catalog.Encode()));
  for (size_t drive = 0; drive < drives_.size(); ++drive) {
    label.part = drive + 1;
    RETURN_IF_FAILED(WriteRecord(drive, SaveRecord::kLabel, storage::BytesOf(label)));
  }
  return {};
}

absl::Status SaveWriter::WriteRecord(size_t drive, SaveRecord kind, std::string_view content) {
  const std::string record = Text(static_cast<char>(kind), content);
  for (ContainerWriter* copy : drives_[drive]) RETURN_IF_FAILED(copy->Write(record));
  return {};
}

}  // namespace adamini::tools
