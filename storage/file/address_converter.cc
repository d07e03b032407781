#include "storage/file/address_converter.h"

#include <algorithm>

namespace adamini::storage {
namespace {

using Extents = std::vector<AddressConverter::Extent>;

// The first extent that does not end before `rabn`.
template <typename ExtentList>
auto ExtentFrom(ExtentList& extents, Rabn rabn) {
  return std::partition_point(extents.begin(), extents.end(),
                              [rabn](const auto& extent) { return extent.last < rabn; });
}

// The header's `used` counts the addresses, so that emptied blocks are passed over quickly.
bool IsEmpty(const char* block) { return Load<BlockHeader>(block).used == 0; }

}  // namespace

AddressConverter::AddressConverter(BufferPool& pool, State state)
    : state_(std::move(state)),
      space_(pool, state_.space, state_.extents.empty() ? 0 : state_.extents.back().last) {}

uint64_t AddressConverter::BlockCount() const {
  uint64_t count = 0;
  for (const Extent& extent : state_.extents) count += extent.last - extent.first + 1;
  return count;
}

void AddressConverter::Set(Isn isn, RecordAddress address) {
  const Rabn rabn = RabnOf(isn);
  if (!InFirstExtent(rabn) && NextBlock(rabn) != rabn) AddBlock(rabn);
  char* block = space_.ChangeBlock(rabn);
  uint32_t& used = reinterpret_cast<BlockHeader*>(block)->used;
  if (Load<RecordAddress>(block + OffsetOf(isn)).rabn != 0) --used;
  if (address.rabn != 0) ++used;
  Put(block + OffsetOf(isn), address);
}

Isn AddressConverter::AtOrAbove(Isn isn) const {
  for (Rabn rabn = NextBlock(RabnOf(isn)); rabn != 0; rabn = NextBlock(rabn + 1)) {
    const char* block = space_.ReadBlock(rabn);
    if (IsEmpty(block)) continue;
    const uint64_t first = uint64_t{rabn - 1} * kEntriesPerBlock;
    const uint64_t end = std::min<uint64_t>(first + kEntriesPerBlock, UINT32_MAX);
    for (uint64_t next = std::max<uint64_t>(first, isn); next < end; ++next) {
      if (Load<RecordAddress>(block + OffsetOf(next)).rabn != 0) return next;
    }
  }
  return 0;
}

Isn AddressConverter::AtOrBelow(Isn isn) const {
  for (Rabn rabn = PreviousBlock(RabnOf(isn)); rabn != 0; rabn = PreviousBlock(rabn - 1)) {
    const char* block = space_.ReadBlock(rabn);
    if (IsEmpty(block)) continue;
    const int64_t first = int64_t{rabn - 1} * kEntriesPerBlock;
    for (int64_t next = std::min<int64_t>(first + kEntriesPerBlock - 1, isn); next >= first;
         --next) {
      if (Load<RecordAddress>(block + OffsetOf(next)).rabn != 0) return next;
    }
  }
  return 0;
}

[[gnu::noinline]] Rabn AddressConverter::NextBlock(Rabn rabn) const {
  const auto extent = ExtentFrom(state_.extents, rabn);
  return extent == state_.extents.end() ? 0 : std::max(rabn, extent->first);
}

Rabn AddressConverter::PreviousBlock(Rabn rabn) const {
  const auto extent = ExtentFrom(state_.extents, rabn);
  if (extent != state_.extents.end() && extent->first <= rabn) return rabn;
  return extent == state_.extents.begin() ? 0 : std::prev(extent)->last;
}

void AddressConverter::AddBlock(Rabn rabn) {
  space_.CreateBlock(rabn);
  Extents& extents = state_.extents;
  auto added = extents.insert(ExtentFrom(extents, rabn), {rabn, rabn});
  if (added != extents.begin() && std::prev(added)->last + 1 == rabn) {
    added->first = std::prev(added)->first;
    added = extents.erase(std::prev(added));
  }
  if (std::next(added) != extents.end() && std::next(added)->first == rabn + 1) {
    added->last = std::next(added)->last;
    extents.erase(std::next(added));
  }
}

}  // namespace adamini::storage
