// Says, for each ISN of a file, where its record is in Data Storage.
#pragma once

#include <vector>

#include "storage/pool/space.h"

namespace adamini::storage {

struct RecordAddress {
  Rabn rabn = 0;        // 0: no such record
  uint32_t offset = 0;  // within the block
};

// An array of addresses in blocks. Only blocks that have held an address exist, so a user ISN of
// four billion costs one block.
class AddressConverter {
 public:
  struct Extent {
    Rabn first;
    Rabn last;
  };
  struct State {
    SpaceId space{};
    std::vector<Extent> extents;  // ascending
  };

  static constexpr Isn kEntriesPerBlock =
      (kBlockSize - sizeof(BlockHeader)) / sizeof(RecordAddress);

  AddressConverter(BufferPool& pool, State state);
  const State& state() const { return state_; }
  uint64_t BlockCount() const;

  RecordAddress Find(Isn isn) const {
    const Rabn rabn = RabnOf(isn);
    if (!InFirstExtent(rabn) && NextBlock(rabn) != rabn) return {};
    return Load<RecordAddress>(space_.ReadBlock(rabn) + OffsetOf(isn));
  }

  // An empty address removes the ISN.
  void Set(Isn isn, RecordAddress address);

  // The nearest ISN in use from `isn` upwards or downwards, `isn` included; 0 if there is none.
  Isn AtOrAbove(Isn isn) const;
  Isn AtOrBelow(Isn isn) const;

 private:
  static Rabn RabnOf(Isn isn) { return isn / kEntriesPerBlock + 1; }
  static size_t OffsetOf(Isn isn) {
    return sizeof(BlockHeader) + isn % kEntriesPerBlock * sizeof(RecordAddress);
  }
  bool InFirstExtent(Rabn rabn) const {
    return !state_.extents.empty() && rabn >= state_.extents[0].first &&
           rabn <= state_.extents[0].last;
  }
  // The nearest existing block, `rabn` included; 0 if there is none.
  Rabn NextBlock(Rabn rabn) const;
  Rabn PreviousBlock(Rabn rabn) const;
  void AddBlock(Rabn rabn);

  State state_;
  Space space_;
};

}  // namespace adamini::storage
