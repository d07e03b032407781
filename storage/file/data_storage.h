// The compressed records of one file, packed into blocks in physical order.
#pragma once

#include <string_view>

#include "storage/file/address_converter.h"

namespace adamini::storage {

// Records follow this header without holes; `block.used` is the offset of their end. A record too
// long for a normal block has a larger one to itself.
struct DataBlockHeader {
  BlockHeader block;
  Rabn next_with_room;  // chains the blocks in which deletes left room
  uint16_t last_turn;   // the highest RecordHeader::turn given out
  uint16_t chained;
};

struct RecordHeader {
  static constexpr uint16_t kRestOfBlock = UINT16_MAX;

  Isn isn;
  uint16_t length;  // of the bytes that follow, or kRestOfBlock
  uint16_t turn;    // ascends within a block; with the RABN it is the record's Place
};

// A view into a block.
struct StoredRecord {
  Isn isn = 0;  // 0: no record
  Place place = 0;
  std::string_view bytes;

  explicit operator bool() const { return isn != 0; }
};

class DataStorage {
 public:
  struct State {
    SpaceId space{};
    Rabn block_count = 0;
    Rabn first_with_room = 0;
    uint8_t padding = 0;  // percent of a block that adds leave free for updates
    bool reuse_space = true;
  };

  // A position in physical order that survives any change of the file.
  struct Cursor {
    Place place = 0;  // of the record last delivered
    // A short cut to the next record, good while the pool has this version.
    uint64_t version = 0;
    const char* block = nullptr;
    const char* following = nullptr;  // the block to fetch ahead from
    RecordAddress next;
    uint32_t end = 0;
  };

  DataStorage(BufferPool& pool, const State& state, AddressConverter::State addresses);
  const State& state() const { return state_; }
  const AddressConverter& address_converter() const { return addresses_; }
  void SetPlacement(uint8_t padding, bool reuse_space);

  StoredRecord Find(Isn isn) const {
    const RecordAddress address = addresses_.Find(isn);
    if (address.rabn == 0) return {};
    const char* block = space_.ReadBlock(address.rabn);
    Prefetch(block, address.offset + kCacheLine);
    return RecordAt(block, address);
  }

  // The record after the cursor, or none.
  StoredRecord Peek(Cursor& cursor) const {
    if (cursor.version != space_.version() || cursor.next.offset >= cursor.end) {
      if (!Reposition(cursor)) return {};
    }
    Prefetch(cursor.following, cursor.next.offset);
    return RecordAt(cursor.block, {cursor.next.rabn, cursor.next.offset});
  }
  // Moves the cursor past what Peek() gave. The file has not changed since.
  static void Advance(Cursor& cursor) {
    const StoredRecord record = RecordAt(cursor.block, {cursor.next.rabn, cursor.next.offset});
    cursor.place = record.place;
    cursor.next.offset += sizeof(RecordHeader) + record.bytes.size();
  }
  StoredRecord Next(Cursor& cursor) const {
    const StoredRecord record = Peek(cursor);
    if (record) Advance(cursor);
    return record;
  }

  // These return where the record now is. `bytes` must not point into a block. Insert() puts it
  // back at `former` if there is room, which lets a backout restore the physical order.
  Place Insert(Isn isn, std::string_view bytes, Place former = 0);
  Place Replace(Isn isn, std::string_view bytes, Place former = 0);
  void Remove(Isn isn);

  const char* ReadBlock(Rabn rabn) const { return space_.ReadBlock(rabn); }

  static Rabn RabnOf(Place place) { return static_cast<Rabn>(place >> 16); }
  static StoredRecord RecordAt(const char* block, RecordAddress address) {
    const auto header = Load<RecordHeader>(block + address.offset);
    const uint32_t start = address.offset + sizeof header;
    const uint32_t length = header.length != RecordHeader::kRestOfBlock
                                ? header.length
                                : Load<BlockHeader>(block).used - start;
    return {header.isn, Place{address.rabn} << 16 | header.turn, {block + start, length}};
  }

 private:
  static constexpr size_t kCacheLine = 64;

  // Two cache lines, which need not lie within the block.
  static void Prefetch(const char* block, size_t offset) {
    const uintptr_t address = reinterpret_cast<uintptr_t>(block) + offset;
    __builtin_prefetch(reinterpret_cast<const void*>(address));
    __builtin_prefetch(reinterpret_cast<const void*>(address + kCacheLine));
  }
  bool Reposition(Cursor& cursor) const;
  Rabn BlockWithRoom(size_t size);
  bool TakesNewRecord(Rabn rabn, size_t size) const;
  bool PutBack(Isn isn, std::string_view bytes, Place former);
  void Splice(RecordAddress at, size_t old_size, const RecordHeader* header,
              std::string_view bytes);
  char* Resize(Rabn rabn, uint32_t size);
  void NoteRoom(Rabn rabn);

  State state_;
  Space space_;
  AddressConverter addresses_;
};

}  // namespace adamini::storage
