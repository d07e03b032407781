#include "tools/utilities/plog/record_images.h"

#include "fdt/record/compression.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {

using Kind = storage::Change::Kind;

absl::StatusOr<RecordImages> RecordImages::Open(std::shared_ptr<const nucleus::Schema> schema,
                                                std::string_view cipher_code) {
  RecordImages images;
  if (schema->lock) {
    images.cipher_ = nucleus::Cipher::Unlock(*schema->lock, cipher_code);
    if (!images.cipher_) return Failure("it is ciphered, and CODE is missing or wrong");
  }
  images.schema_ = std::move(schema);
  return images;
}

absl::Status RecordImages::Take(const storage::Change& change) {
  has_before_ = change.kind == Kind::kUpdate || change.kind == Kind::kDelete;
  has_after_ = change.kind == Kind::kUpdate || change.kind == Kind::kAdd;
  if (change.kind == Kind::kLargeObject) {
    ChangeObject(change);
    return {};
  }
  const Objects former = std::exchange(former_, {});
  absl::Status status;
  if (has_before_) status.Update(Decode(change.before, former, before_));
  if (has_after_) status.Update(Decode(change.after, {}, after_));
  return Within(Text("file ", storage::Number(change.file), ", ISN ", change.isn), status);
}

void RecordImages::ChangeObject(const storage::Change& change) {
  const uint64_t id = change.place_or_object;
  std::optional<std::string>& content = objects_[id];
  former_.try_emplace(id, content);
  if (change.offset == 0 && change.before.empty()) content = "";
  if (content && change.offset <= content->size()) {
    std::string piece(change.after);
    if (cipher_) cipher_->Transform(id, change.offset, piece);
    content->replace(change.offset, change.before.size(), piece);
  }
  if (!content || content->empty()) objects_.erase(id);
}

absl::Status RecordImages::Decode(std::string_view stored, const Objects& overrides,
                                  Image& image) const {
  if (cipher_) {
    cipher_->Decipher(stored, &image.plain);
    stored = image.plain;
  }
  fdt::Record& record = image.record;
  if (!fdt::Decompress(fdt(), stored, &record).ok()) {
    return Failure(
        "the logged record does not fit the file's field definitions; they have changed "
        "since, or are those of another file");
  }
  for (int field = 0; schema_->has_long_values && field < std::ssize(fdt().fields); ++field) {
    if (fdt().fields[field].is_group()) continue;
    for (uint32_t occurrence = 1; occurrence <= record.Occurrences(field); ++occurrence) {
      for (uint32_t index = 1; index <= record.Count(field, occurrence); ++index) {
        const fdt::Value value = record.Get(field, occurrence, index);
        if (!value.is_reference()) continue;
        const Objects& objects = overrides.contains(value.reference().id) ? overrides : objects_;
        const auto found = objects.find(value.reference().id);
        if (found == objects.end() || !found->second || found->second->size() != value.size())
          continue;
        record.Set(field, occurrence, index, *found->second);
      }
    }
  }
  return {};
}

}  // namespace adamini::tools
