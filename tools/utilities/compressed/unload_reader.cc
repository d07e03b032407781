#include "tools/utilities/compressed/unload_reader.h"

#include "fdt/definition/stored_definition.h"
#include "fdt/notation/fdt_text.h"
#include "fdt/record/compression.h"
#include "fdt/record/large_objects.h"
#include "storage/bytes.h"
#include "tools/utilities/frame/definition_cards.h"
#include "tools/utilities/frame/failure.h"
#include "tools/utilities/sequential/big_endian.h"

namespace adamini::tools {
namespace {

// The definition without what has no bearing on a record's bytes.
std::string StoredShape(fdt::Field field) {
  field.options = WithoutIndex(field.options);
  field.load_count = 0;
  return fdt::PrintDefinition(field);
}

}  // namespace

bool UnloadReader::Advance() {
  if (!status_.ok()) return false;
  if (std::exchange(pending_, false) || container_->Next()) return true;
  status_ = container_->status();
  return false;
}

bool UnloadReader::NextFile() {
  while (Advance()) {
    if (container_->record().starts_with(kRecordMark)) continue;
    status_ = ParseFile(container_->record());
    return status_.ok();
  }
  return false;
}

bool UnloadReader::NextRecord() {
  if (!Advance()) return false;
  pending_ = !container_->record().starts_with(kRecordMark);
  if (pending_) return false;
  RecordScanner scanner(container_->record().substr(1));
  isn_ = scanner.Number(sizeof isn_);
  stored_ = scanner.rest();
  if (!scanner.ok()) status_ = container_->Damaged("a record has no ISN");
  return status_.ok();
}

absl::Status UnloadReader::Unlock(std::string_view cipher_code) {
  if (lock_) cipher_ = nucleus::Cipher::Unlock(*lock_, cipher_code);
  if (!lock_ || cipher_) return {};
  return Failure(container_->data_set().Label(), " is ciphered, and CODE is ",
                 cipher_code.empty() ? "missing" : "wrong");
}

absl::Status UnloadReader::ParseFile(std::string_view entry) {
  RecordScanner scanner(entry);
  const bool marked = scanner.Bytes(1).starts_with(kFileMark);
  file_.number = scanner.Number(sizeof file_.number);
  file_.top_isn = scanner.Number(sizeof file_.top_isn);
  const absl::StatusOr<fdt::FileDefinition> definition = fdt::DecodeDefinition(scanner.Counted());
  const std::string_view lock = scanner.Counted();
  if (!marked || !scanner.ok() || (!lock.empty() && lock.size() != sizeof *lock_)) {
    return container_->Damaged("a file's description is malformed");
  }
  RETURN_IF_FAILED(Within(container_->data_set().Label(), definition.status()));
  file_.definition = *definition;
  lock_.reset();
  cipher_.reset();
  if (!lock.empty()) lock_ = storage::Load<nucleus::Cipher::Lock>(lock.data());
  return {};
}

absl::Status UnloadReader::Decode(const fdt::Fdt& fdt, fdt::Record& record) {
  compressed_ = stored_;
  if (cipher_) {
    cipher_->Decipher(stored_, &deciphered_);
    compressed_ = deciphered_;
  }
  references_.clear();
  const bool decoded = fdt::Decompress(fdt, compressed_, &record).ok();
  if (decoded) fdt::ListReferences(record, &references_);
  if (decoded && references_.empty()) return {};
  return container_->Damaged(Text("the record of ISN ", isn_, " is malformed"));
}

absl::StatusOr<UnloadInput> UnloadInput::Open(const Job& job, std::string_view dd,
                                              const std::string& cipher_code) {
  ASSIGN_OR_FAIL(auto containers, job.OpenContainers(dd, kUnloadFormat));
  UnloadInput input;
  for (std::unique_ptr<ContainerReader>& container : containers) {
    UnloadReader& part = input.parts_.emplace_back(std::move(container));
    if (!part.NextFile()) {
      return part.status().ok() ? part.container().Damaged("it holds no file") : part.status();
    }
    RETURN_IF_FAILED(
        Within(Text(part.container().data_set().Label(), " cannot be joined to the first part"),
               CheckSameFields(part.file().definition.fdt, input.file().definition.fdt)));
    RETURN_IF_FAILED(part.Unlock(cipher_code));
    if (part.ciphered() != input.ciphered()) {
      return Failure("ciphered and plain parts of ", dd, " cannot be joined");
    }
  }
  return input;
}

uint64_t UnloadInput::record_count() const {
  uint64_t count = 0;
  for (const UnloadReader& part : parts_) count += part.container().record_count() - 1;
  return count;
}

bool UnloadInput::Next() {
  while (!current().NextRecord()) {
    status_ = current().status();
    if (!status_.ok() || part_ + 1 == parts_.size()) return false;
    ++part_;
    count_in_part_ = 0;
  }
  ++count_in_part_;
  return true;
}

std::string UnloadInput::Place() const {
  const UnloadReader& part = parts_[part_];
  return Text(part.container().data_set().Label(), ", record ", count_in_part_, " (ISN ",
              part.isn(), ")");
}

absl::Status CheckSameFields(const fdt::Fdt& source, const fdt::Fdt& target) {
  for (size_t index = 0; index < source.fields.size(); ++index) {
    const std::string found = StoredShape(source.fields[index]);
    const std::string wanted =
        index < target.fields.size() ? StoredShape(target.fields[index]) : "";
    if (found == wanted) continue;
    return Failure("it has the field ", found, " where ", wanted.empty() ? "none" : wanted,
                   " is expected; decompress it, and compress it with the other definition");
  }
  const size_t known = source.fields.size();
  if (known == target.fields.size() || !target.fields[known].in_periodic() ||
      target.fields[known].periodic) {
    return {};
  }
  return Failure("it lacks the field ", target.fields[known].name.text(), " of a periodic group");
}

}  // namespace adamini::tools
