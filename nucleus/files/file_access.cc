#include "nucleus/files/file_access.h"

#include <algorithm>
#include <cstdlib>

#include "fdt/record/compression.h"

namespace adamini::nucleus {
namespace {

using fdt::Response;

// One change covers at most this much of a large object, which bounds the copies made of it.
constexpr size_t kLargestChange = size_t{1} << 20;

// Running out of memory in the middle of a change stops the nucleus. So each time a transaction has
// grown by a step, it must find room for more, and for the copies that its commit will make.
Response CheckRoom(const storage::ChangeList* changes, size_t growth) {
  constexpr size_t kStep = size_t{8} << 20;
  if (changes == nullptr || changes->size() / kStep == (changes->size() + growth) / kStep)
    return {};
  void* volatile probe = std::malloc(3 * changes->size() + 8 * kStep);  // never touched
  const bool has_room = probe != nullptr;
  std::free(probe);
  return has_room ? Response() : Response{fdt::Rsp::kOutOfMemory};
}

}  // namespace

Response FileAccess::Decode(std::string_view stored_bytes, std::string* buffer,
                            fdt::Record* record) const {
  if (cipher_ != nullptr) {
    cipher_->Decipher(stored_bytes, buffer);
  } else {
    buffer->assign(stored_bytes);
  }
  return fdt::Decompress(schema().fdt(), *buffer, record);
}

Response FileAccess::Encode(const fdt::Record& record, std::string* buffer) const {
  fdt::Compress(record, buffer);
  if (buffer->size() > schema().max_record_length()) return {fdt::Rsp::kRecordTooLong};
  if (cipher_ != nullptr) cipher_->Encipher(std::string(*buffer), buffer);
  return {};
}

Response FileAccess::DropLargeObjects(const fdt::Record& record) {
  if (!schema().has_long_values) return {};
  std::vector<fdt::ObjectReference> references;
  fdt::ListReferences(record, &references);
  for (const fdt::ObjectReference& object : references) {
    RETURN_IF_FAILED(Truncate(object.id, 0));
  }
  return {};
}

void FileAccess::DecodeOrThrow(const storage::StoredRecord& stored, bool long_values,
                               std::string* buffer, fdt::Record* record) {
  Response response = Decode(stored.bytes, buffer, record);
  if (response.ok() && long_values && schema().has_long_values) {
    response = fdt::MoveLongValuesIn(record, *this);
  }
  if (response.ok()) return;
  storage::ThrowDamaged("file " + std::to_string(Number(number())),
                        "ISN " + std::to_string(stored.isn) + " is malformed");
}

Response FileAccess::Read(uint64_t id, uint32_t offset, std::span<char> out) {
  if (stored().large_objects().Read(id, offset, out) != out.size()) {
    return {fdt::Rsp::kLargeObject, 113};
  }
  if (cipher_ != nullptr) cipher_->Transform(id, offset, out);
  return {};
}

Response FileAccess::Create(uint64_t* id) {
  *id = stored().large_objects().NewId();
  return {};
}

Response FileAccess::Write(uint64_t id, uint32_t offset, std::string_view bytes) {
  std::string enciphered;
  for (size_t done = 0; done < bytes.size(); done += kLargestChange) {
    std::string_view piece = bytes.substr(done, kLargestChange);
    if (cipher_ != nullptr) {
      cipher_->Transform(id, offset + done, enciphered.assign(piece));
      piece = enciphered;
    }
    RETURN_IF_FAILED(CheckRoom(changes_, 2 * piece.size()));
    Splice(id, offset + done, piece.size(), piece);
  }
  return {};
}

Response FileAccess::Truncate(uint64_t id, uint32_t length) {
  for (uint64_t end = stored().large_objects().Length(id, length); end > length;) {
    const size_t size = std::min<uint64_t>(end - length, kLargestChange);
    RETURN_IF_FAILED(CheckRoom(changes_, size));
    end -= size;
    Splice(id, end, size, {});
  }
  return {};
}

void FileAccess::Splice(uint64_t id, uint32_t offset, size_t old_size, std::string_view bytes) {
  std::string before(old_size, 0);
  before.resize(stored().large_objects().Read(id, offset, before));
  const storage::Change change{
      storage::Change::Kind::kLargeObject, number(), isn_, id, offset, before, bytes};
  if (changes_ != nullptr) changes_->Add(change);
  stored().Redo(change);
}

}  // namespace adamini::nucleus
