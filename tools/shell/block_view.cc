#include <cstddef>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "api/records/field_text.h"
#include "fdt/record/compression.h"
#include "tools/shell/file_views.h"

namespace adamini::tools {
namespace {

using absl::StrCat;
using absl::StrFormat;
using storage::DataBlockHeader;
using storage::RecordHeader;

constexpr size_t kBytesPerLine = 8;

std::string Meaning(const fdt::Fdt& fdt, const fdt::RecordPiece& piece) {
  using enum fdt::RecordPiece::Kind;
  const fdt::Field& field = fdt.fields[piece.field];
  std::string name(field.name.text());
  if (piece.occurrence != 0) absl::StrAppend(&name, piece.occurrence);
  if (piece.index != 0) absl::StrAppend(&name, "(", piece.index, ")");
  switch (piece.kind) {
    case kCount:
      return StrCat(name, field.periodic ? " occurrences: " : " values: ", piece.number);
    case kLength:
      return StrCat(name, piece.number == 0 ? " is empty" : StrCat(" length: ", piece.number));
    case kEmptyFields:
      return StrCat("empty fields from ", name, " on: ", piece.number);
    case kValue:
    case kReference:
      break;
  }
  return StrCat(name, " = ", api::FieldText(field).Display(piece.value));
}

// Lines of offset, bytes and meaning, for one range of the block after the other.
class Listing {
 public:
  explicit Listing(const char* block) : block_(block) {}

  uint32_t offset() const { return offset_; }
  std::string& text() { return text_; }

  void Skip(size_t size) { offset_ += size; }

  void Add(size_t size, std::string meaning) {
    for (const size_t end = offset_ + size; offset_ < end; meaning.clear()) {
      std::string line = StrFormat("%6d ", offset_);
      for (size_t i = 0; i < kBytesPerLine && offset_ < end; ++i) {
        absl::StrAppendFormat(&line, " %02X", static_cast<uint8_t>(block_[offset_++]));
      }
      text_ += meaning.empty() ? line + "\n" : StrFormat("%-32s %s\n", line, meaning);
    }
  }

  template <typename Number>
  void AddNumber(const char* name, Number value) {
    Add(sizeof value, StrCat(name, ": ", value));
  }

 private:
  const char* block_;
  uint32_t offset_ = 0;
  std::string text_;
};

void ListHeader(const DataBlockHeader& header, Listing& listing) {
  listing.Add(sizeof header.block.checksum, "checksum, set by a flush");
  listing.AddNumber("block size", header.block.size);
  listing.AddNumber("bytes used", header.block.used);
  listing.AddNumber("next block with room", header.next_with_room);
  listing.AddNumber("last turn", header.last_turn);
  listing.AddNumber("in the chain of blocks with room", header.chained);
}

void ListRecord(const fdt::Fdt& fdt, const storage::StoredRecord& record, Listing& listing) {
  const auto header = storage::Load<RecordHeader>(record.bytes.data() - sizeof(RecordHeader));
  listing.text() += "\n";
  listing.AddNumber("ISN", header.isn);
  listing.Add(sizeof header.length, StrCat("record length: ", record.bytes.size()));
  listing.AddNumber("turn in physical order", header.turn);
  const size_t end = listing.offset() + record.bytes.size();
  std::vector<fdt::RecordPiece> pieces;
  const bool whole = fdt::Annotate(fdt, record.bytes, &pieces).ok();
  for (const fdt::RecordPiece& piece : pieces) listing.Add(piece.size, Meaning(fdt, piece));
  if (!whole) listing.Add(end - listing.offset(), "malformed");
}

}  // namespace

absl::StatusOr<std::string> ShowBlock(const nucleus::LoadedFile& file, storage::Rabn rabn,
                                      storage::Isn isn) {
  const storage::DataStorage& data = file.stored->data();
  if (rabn == 0 || rabn > data.state().block_count) {
    return absl::NotFoundError(StrFormat("there is no block %d; the file has %d, counted from 1",
                                         rabn, data.state().block_count));
  }
  if (isn != 0 && data.address_converter().Find(isn).rabn != rabn) {
    return absl::NotFoundError(StrFormat("block %d has no record with ISN %d", rabn, isn));
  }
  const char* block = data.ReadBlock(rabn);
  const auto header = storage::Load<DataBlockHeader>(block);
  Listing listing(block);
  ListHeader(header, listing);
  while (listing.offset() < header.block.used) {
    const storage::StoredRecord record =
        storage::DataStorage::RecordAt(block, {rabn, listing.offset()});
    if (isn == 0 || record.isn == isn) {
      ListRecord(file.schema->fdt(), record, listing);
    } else {
      listing.Skip(sizeof(RecordHeader) + record.bytes.size());
    }
  }
  return std::move(listing.text());
}

}  // namespace adamini::tools
