#include "tools/utilities/compressed/unload_writer.h"

#include "fdt/definition/stored_definition.h"
#include "fdt/record/compression.h"
#include "storage/bytes.h"
#include "tools/utilities/frame/failure.h"
#include "tools/utilities/sequential/big_endian.h"

namespace adamini::tools {

UnloadedFile DescriptionOf(const nucleus::LoadedFile& file) {
  return {static_cast<uint16_t>(file.number), file.stored->top_isn(), file.schema->definition};
}

std::string CipherCodeOf(const nucleus::LoadedFile& file, const Statement& statement) {
  return file.schema->lock ? statement.String("CODE") : "";
}

absl::Status UnloadWriter::BeginFile(const UnloadedFile& file, std::string_view cipher_code) {
  count_ = 0;
  compressed_bytes_ = 0;
  entry_ = kFileMark;
  AppendBigEndian(entry_, file.number, sizeof file.number);
  AppendBigEndian(entry_, file.top_isn, sizeof file.top_isn);
  AppendCounted(entry_, fdt::EncodeDefinition(file.definition));
  cipher_.reset();
  if (cipher_code.empty()) {
    AppendCounted(entry_, "");
  } else {
    const nucleus::Cipher::Lock lock = nucleus::Cipher::NewLock(cipher_code);
    cipher_ = nucleus::Cipher::Unlock(lock, cipher_code);
    AppendCounted(entry_, storage::BytesOf(lock));
  }
  return Write();
}

absl::Status UnloadWriter::Add(uint32_t isn, const fdt::Record& record) {
  fdt::Compress(record, &compressed_);
  if (cipher_) cipher_->Encipher(compressed_, &enciphered_);
  ++count_;
  compressed_bytes_ += compressed_.size();
  entry_ = kRecordMark;
  AppendBigEndian(entry_, isn, sizeof isn);
  entry_ += cipher_ ? enciphered_ : compressed_;
  return Write();
}

absl::Status UnloadWriter::Write() {
  for (ContainerWriter* output : outputs_) RETURN_IF_FAILED(output->Write(entry_));
  return {};
}

}  // namespace adamini::tools
