#include "nucleus/utility/difference.h"

#include <map>

namespace adamini::nucleus {
namespace {

using storage::BlockKey;
using storage::FileControlBlock;
using Images = std::map<Isn, RecordDifference::Image>;

bool SharesBlocks(const storage::Catalog& catalog, FileNumber number,
                  const FileControlBlock& control) {
  const auto other = catalog.files.find(number);
  return other != catalog.files.end() && other->second.data.space == control.data.space;
}

// One file as the pool now shows it: the records that may differ from those in `other`.
class Candidates {
 public:
  Candidates(Administration& admin, FileNumber number, const FileControlBlock& control)
      : stored_(admin.store().pool(), control), file_{number, &stored_} {}

  absl::Status Read(const std::vector<BlockKey>& changed, bool whole_file,
                    std::string_view cipher_code, Images* images) {
    const storage::DataStorage::State& data = stored_.data().state();
    std::vector<storage::Rabn> blocks;
    for (storage::Rabn rabn = 1; whole_file && rabn <= data.block_count; ++rabn) {
      blocks.push_back(rabn);
    }
    for (const BlockKey& key : changed) {
      if (!whole_file && key.space == data.space && key.number <= data.block_count) {
        blocks.push_back(key.number);
      }
    }
    if (blocks.empty()) return absl::OkStatus();
    file_.schema = Schema::Decode(*stored_.definition());
    const absl::StatusOr<std::optional<Cipher>> cipher = UnlockFile(file_, cipher_code);
    RETURN_IF_FAILED(cipher.status());
    FileAccess access(file_, *cipher ? &**cipher : nullptr);
    for (const storage::Rabn rabn : blocks) ReadBlock(access, rabn, images);
    return absl::OkStatus();
  }

 private:
  void ReadBlock(FileAccess& access, storage::Rabn rabn, Images* images) {
    std::string bytes;
    storage::DataStorage::Cursor cursor{.place = storage::Place{rabn} << 16};
    while (const storage::StoredRecord record = stored_.data().Next(cursor)) {
      if (storage::DataStorage::RabnOf(record.place) != rabn) break;
      RecordDifference::Image& image = (*images)[record.isn];
      image.schema = file_.schema;
      access.DecodeOrThrow(record, true, &bytes, &image.record);
      image.record.Detach();
    }
  }

  storage::File stored_;
  LoadedFile file_;
};

absl::Status ReadSide(Administration& admin, const storage::Catalog& side,
                      const storage::Catalog& other, const std::vector<BlockKey>& changed,
                      std::string_view cipher_code, std::map<FileNumber, Images>* images) {
  for (const auto& [number, control] : side.files) {
    RETURN_IF_FAILED(
        Candidates(admin, number, control)
            .Read(changed, !SharesBlocks(other, number, control), cipher_code, &(*images)[number]));
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::vector<RecordDifference>> Differences(Administration& admin,
                                                          const storage::Store::Snapshot& snapshot,
                                                          std::string_view cipher_code) {
  storage::BufferPool& pool = admin.store().pool();
  const storage::Store::Snapshot present = admin.store().TakeSnapshot();
  const std::vector<BlockKey> changed = pool.ChangedSince(snapshot.blocks);
  std::map<FileNumber, Images> before;
  std::map<FileNumber, Images> after;
  RETURN_IF_FAILED(
      ReadSide(admin, present.catalog, snapshot.catalog, changed, cipher_code, &after));
  pool.Restore(snapshot.blocks);
  const absl::Status status =
      ReadSide(admin, snapshot.catalog, present.catalog, changed, cipher_code, &before);
  pool.Restore(present.blocks);
  RETURN_IF_FAILED(status);

  std::map<std::pair<FileNumber, Isn>, RecordDifference> pairs;
  for (auto& [file, images] : before) {
    for (auto& [isn, image] : images) pairs[{file, isn}].before = std::move(image);
  }
  for (auto& [file, images] : after) {
    for (auto& [isn, image] : images) pairs[{file, isn}].after = std::move(image);
  }
  std::vector<RecordDifference> differences;
  for (auto& [key, pair] : pairs) {
    if (pair.before && pair.after && pair.before->record == pair.after->record) continue;
    std::tie(pair.file, pair.isn) = key;
    differences.push_back(std::move(pair));
  }
  return differences;
}

}  // namespace adamini::nucleus
