#include "storage/file/data_storage.h"

#include <algorithm>
#include <cassert>

namespace adamini::storage {
namespace {

constexpr uint32_t kFirstRecord = sizeof(DataBlockHeader);

const DataBlockHeader& HeaderOf(const char* block) {
  return *reinterpret_cast<const DataBlockHeader*>(block);
}
DataBlockHeader& HeaderOf(char* block) { return *reinterpret_cast<DataBlockHeader*>(block); }

size_t SizeOf(std::string_view bytes) { return sizeof(RecordHeader) + bytes.size(); }
uint16_t TurnOf(Place place) { return static_cast<uint16_t>(place); }

RecordHeader NewHeader(Isn isn, std::string_view bytes, uint16_t turn) {
  const size_t length = std::min<size_t>(bytes.size(), RecordHeader::kRestOfBlock);
  return {isn, static_cast<uint16_t>(length), turn};
}

// The offset of the first record after `place`, or of the end of the block's records.
uint32_t OffsetAfter(const char* block, Rabn rabn, Place place) {
  uint32_t offset = kFirstRecord;
  while (offset < HeaderOf(block).block.used) {
    const StoredRecord record = DataStorage::RecordAt(block, {rabn, offset});
    if (record.place > place) break;
    offset += SizeOf(record.bytes);
  }
  return offset;
}

}  // namespace

DataStorage::DataStorage(BufferPool& pool, const State& state, AddressConverter::State addresses)
    : state_(state),
      space_(pool, state.space, state.block_count),
      addresses_(pool, std::move(addresses)) {}

void DataStorage::SetPlacement(uint8_t padding, bool reuse_space) {
  state_.padding = padding;
  state_.reuse_space = reuse_space;
}

[[gnu::noinline]] bool DataStorage::Reposition(Cursor& cursor) const {
  // An unchanged pool means that the cursor's block has been read to its end.
  const bool block_done = cursor.version == space_.version();
  for (Rabn rabn = std::max<Rabn>(block_done ? cursor.next.rabn + 1 : RabnOf(cursor.place), 1);
       rabn <= state_.block_count; ++rabn) {
    const char* block = space_.ReadBlock(rabn);
    const uint32_t offset = OffsetAfter(block, rabn, cursor.place);
    if (offset == HeaderOf(block).block.used) continue;
    const char* following = space_.FindBlock(rabn + 1);
    cursor = {cursor.place,   space_.version(),
              block,          following != nullptr ? following : block,
              {rabn, offset}, HeaderOf(block).block.used};
    return true;
  }
  return false;
}

Place DataStorage::Insert(Isn isn, std::string_view bytes, Place former) {
  if (former != 0 && PutBack(isn, bytes, former)) return former;
  const Rabn rabn = BlockWithRoom(SizeOf(bytes));
  DataBlockHeader& block = HeaderOf(space_.ChangeBlock(rabn));
  const RecordHeader header = NewHeader(isn, bytes, ++block.last_turn);
  Splice({rabn, block.block.used}, 0, &header, bytes);
  return Place{rabn} << 16 | header.turn;
}

Place DataStorage::Replace(Isn isn, std::string_view bytes, Place former) {
  const RecordAddress address = addresses_.Find(isn);
  assert(address.rabn != 0);
  const char* block = space_.ReadBlock(address.rabn);
  const StoredRecord old = RecordAt(block, address);
  const size_t others = HeaderOf(block).block.used - SizeOf(old.bytes);
  const bool fits = others == kFirstRecord || others + SizeOf(bytes) <= kBlockSize;
  if (!fits || (former != 0 && former != old.place)) {
    Remove(isn);
    return Insert(isn, bytes, former);
  }
  const RecordHeader header = NewHeader(isn, bytes, TurnOf(old.place));
  Splice(address, SizeOf(old.bytes), &header, bytes);
  return old.place;
}

void DataStorage::Remove(Isn isn) {
  const RecordAddress address = addresses_.Find(isn);
  assert(address.rabn != 0);
  Splice(address, SizeOf(RecordAt(space_.ReadBlock(address.rabn), address).bytes), nullptr, {});
  addresses_.Set(isn, {});
  NoteRoom(address.rabn);
}

bool DataStorage::PutBack(Isn isn, std::string_view bytes, Place former) {
  const Rabn rabn = RabnOf(former);
  if (rabn == 0 || rabn > state_.block_count) return false;
  const char* block = space_.ReadBlock(rabn);
  const uint32_t used = HeaderOf(block).block.used;
  if (used != kFirstRecord && used + SizeOf(bytes) > kBlockSize) return false;
  // The place comes from another life of the file if its turn is new, or taken.
  const uint32_t offset = OffsetAfter(block, rabn, former);
  if (TurnOf(former) > HeaderOf(block).last_turn) return false;
  if (offset != OffsetAfter(block, rabn, former - 1)) return false;
  const RecordHeader header = NewHeader(isn, bytes, TurnOf(former));
  Splice({rabn, offset}, 0, &header, bytes);
  return true;
}

bool DataStorage::TakesNewRecord(Rabn rabn, size_t size) const {
  const DataBlockHeader& header = HeaderOf(space_.ReadBlock(rabn));
  if (header.last_turn == UINT16_MAX) return false;
  return header.block.used == kFirstRecord ||
         header.block.used + size <= kBlockSize * (100 - state_.padding) / 100;
}

Rabn DataStorage::BlockWithRoom(size_t size) {
  while (state_.reuse_space && state_.first_with_room != 0) {
    const Rabn rabn = state_.first_with_room;
    if (TakesNewRecord(rabn, size)) return rabn;
    if (TakesNewRecord(rabn, kBlockSize / 4)) break;  // still of use to smaller records
    DataBlockHeader& full = HeaderOf(space_.ChangeBlock(rabn));
    state_.first_with_room = full.next_with_room;
    full.chained = 0;
  }
  if (state_.block_count == 0 || !TakesNewRecord(state_.block_count, size)) {
    HeaderOf(space_.CreateBlock(state_.block_count + 1)).block.used = kFirstRecord;
    ++state_.block_count;
  }
  return state_.block_count;
}

// Replaces `old_size` bytes by a record, or by nothing, and tells the address converter about
// every record that is now somewhere else.
void DataStorage::Splice(RecordAddress at, size_t old_size, const RecordHeader* header,
                         std::string_view bytes) {
  char* block = space_.ChangeBlock(at.rabn);
  const size_t new_size = header != nullptr ? SizeOf(bytes) : 0;
  const size_t following = HeaderOf(block).block.used - at.offset - old_size;
  const auto used = static_cast<uint32_t>(at.offset + new_size + following);
  if (const uint32_t size = std::max(used, kBlockSize); size != BlockSize(block)) {
    assert(at.offset == kFirstRecord && following == 0);
    block = Resize(at.rabn, size);
  }
  char* start = block + at.offset;
  if (new_size != old_size) std::memmove(start + new_size, start + old_size, following);
  HeaderOf(block).block.used = used;
  if (header != nullptr) {
    Put(start, *header);
    bytes.copy(start + sizeof *header, bytes.size());
  }
  if (new_size == old_size) return;
  if (old_size != 0) at.offset += new_size;
  while (at.offset < used) {
    const StoredRecord moved = RecordAt(block, at);
    addresses_.Set(moved.isn, at);
    at.offset += SizeOf(moved.bytes);
  }
}

// Keeps the header only.
char* DataStorage::Resize(Rabn rabn, uint32_t size) {
  DataBlockHeader header = HeaderOf(space_.ReadBlock(rabn));
  header.block.size = size;
  char* block = space_.CreateBlock(rabn, size);
  HeaderOf(block) = header;
  return block;
}

void DataStorage::NoteRoom(Rabn rabn) {
  DataBlockHeader& header = HeaderOf(space_.ChangeBlock(rabn));
  if (header.chained != 0) return;
  header.chained = 1;
  header.next_with_room = state_.first_with_room;
  state_.first_with_room = rabn;
}

}  // namespace adamini::storage
