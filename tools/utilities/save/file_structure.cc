#include "tools/utilities/save/file_structure.h"

#include <set>
#include <vector>

#include "nucleus/files/schema.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {
namespace {

using storage::AddressConverter;
using storage::DataBlockHeader;
using storage::IndexBlock;
using storage::kBlockSize;
using storage::Load;
using storage::Rabn;

// With two entries in a block, more levels would take more blocks than a list can have.
constexpr uint32_t kHighestIndexLevel = 32;

class Checker {
 public:
  Checker(storage::BufferPool& pool, storage::FileNumber number,
          const storage::FileControlBlock& file)
      : pool_(pool), number_(number), file_(file) {}

  void Run() {
    const auto schema = nucleus::Schema::Decode(*file_.definition);
    const auto& descriptors = schema->descriptors.indexed();
    Require(descriptors.size() == file_.lists.size(), "its inverted lists");
    for (const fdt::Descriptor& descriptor : descriptors) {
      Require(file_.lists[descriptor.number].descriptor == descriptor.name.code(),
              "its inverted lists");
    }
    Require(CountAddresses() == file_.record_count, "its record count");
    CheckDataStorage();
    for (const storage::InvertedList::State& list : file_.lists) CheckList(list);
  }

 private:
  void Require(bool holds, const char* part) const {
    if (holds) return;
    storage::ThrowDamaged("the save", Text("file ", Number(number_), " is malformed in ", part));
  }

  const char* Block(storage::SpaceId space, Rabn rabn, const char* part) const {
    const char* block = pool_.Find({space, rabn});
    Require(block != nullptr && storage::BlockSize(block) >= kBlockSize, part);
    return block;
  }

  uint64_t CountAddresses() const {
    constexpr const char* kPart = "its address converter";
    constexpr Rabn kLastBlock = UINT32_MAX / AddressConverter::kEntriesPerBlock + 1;
    uint64_t total = 0;
    Rabn previous = 0;
    for (const auto [first, last] : file_.addresses.extents) {
      Require(previous < first && first <= last && last <= kLastBlock, kPart);
      for (Rabn rabn = first; rabn <= last; ++rabn) {
        const char* block = Block(file_.addresses.space, rabn, kPart);
        const char* entry = block + sizeof(storage::BlockHeader);
        uint32_t used = 0;
        for (uint32_t i = 0; i < AddressConverter::kEntriesPerBlock; ++i) {
          used += Load<storage::RecordAddress>(entry).rabn != 0;
          entry += sizeof(storage::RecordAddress);
        }
        Require(used == Load<storage::BlockHeader>(block).used, kPart);
        total += used;
      }
      previous = last;
    }
    return total;
  }

  // Returns how many records it has.
  uint32_t CheckDataBlock(Rabn rabn, const AddressConverter& addresses) const {
    const char* block = Block(file_.data.space, rabn, kDataPart);
    const auto header = Load<DataBlockHeader>(block);
    const uint32_t used = header.block.used;
    Require(header.block.size == std::max(used, kBlockSize), kDataPart);
    uint32_t count = 0;
    uint64_t offset = sizeof header;
    for (uint16_t turn = 0; offset + sizeof(storage::RecordHeader) <= used; ++count) {
      const storage::RecordAddress at{rabn, static_cast<uint32_t>(offset)};
      const storage::StoredRecord record = storage::DataStorage::RecordAt(block, at);
      const storage::RecordAddress address = addresses.Find(record.isn);
      Require(record.isn != 0 && record.isn <= file_.top_isn, kDataPart);
      Require(address.rabn == at.rabn && address.offset == at.offset, kDataPart);
      Require(static_cast<uint16_t>(record.place) > turn, kDataPart);
      turn = static_cast<uint16_t>(record.place);
      Require(turn <= header.last_turn, kDataPart);
      offset += sizeof(storage::RecordHeader) + record.bytes.size();
    }
    Require(offset == used && (count == 1 || used <= kBlockSize), kDataPart);
    return count;
  }

  void CheckDataStorage() const {
    const storage::DataStorage::State& data = file_.data;
    const AddressConverter addresses(pool_, file_.addresses);
    uint64_t records = 0;
    for (Rabn before = 0; before < data.block_count; ++before) {
      records += CheckDataBlock(before + 1, addresses);
    }
    Require(records == file_.record_count && data.padding < 100, kDataPart);
    Require(file_.top_isn <= fdt::kHighestIsn, kDataPart);
    for (Rabn rabn = data.first_with_room, links = 0; rabn != 0; ++links) {
      Require(rabn <= data.block_count && links < data.block_count, kDataPart);
      const auto header = Load<DataBlockHeader>(Block(data.space, rabn, kDataPart));
      Require(header.chained != 0, kDataPart);
      rabn = header.next_with_room;
    }
  }

  // No block may be reached twice, by the tree or by the chain of free ones.
  IndexBlock Visit(const storage::InvertedList::State& list, Rabn rabn) {
    Require(rabn != 0 && rabn <= list.block_count && !visited_[rabn - 1], kIndexPart);
    visited_[rabn - 1] = true;
    return IndexBlock(Block(list.space, rabn, kIndexPart));
  }

  void CheckSlots(const IndexBlock& block) const {
    const IndexBlock::Header& header = block.header();
    const uint64_t end_of_slots = sizeof header + block.count() * sizeof(IndexBlock::Slot);
    Require(block.count() > 0 && end_of_slots <= header.tails && header.tails <= kBlockSize,
            kIndexPart);
    for (uint32_t i = 0; i < block.count(); ++i) {
      const size_t tail = block.slot(i).tail;
      if (tail == 0 && header.level == 0) continue;
      const size_t start = tail + sizeof(uint16_t);
      Require(tail >= header.tails + (header.level > 0 ? sizeof(Rabn) : 0) && start <= kBlockSize,
              kIndexPart);
      const size_t size = block.entry(i).tail.size();
      Require(start + size <= kBlockSize && sizeof(uint64_t) + size <= storage::kMaxIndexValue,
              kIndexPart);
    }
    Require(IndexBlock::SizeOf(block.Items()) <= kBlockSize, kIndexPart);
  }

  void CheckTree(const storage::InvertedList::State& list, const IndexBlock& block) {
    CheckSlots(block);
    const uint32_t level = block.header().level;
    Require(level <= kHighestIndexLevel, kIndexPart);
    for (uint32_t i = 0; level > 0 && i < block.count(); ++i) {
      const IndexBlock child = Visit(list, block.child(i));
      Require(child.header().level == level - 1, kIndexPart);
      CheckTree(list, child);
    }
  }

  void CheckList(const storage::InvertedList::State& list) {
    Require(pool_.BlockNumbers(list.space).size() >= list.block_count, kIndexPart);
    visited_.assign(list.block_count, false);
    if (list.root != 0) CheckTree(list, Visit(list, list.root));
    for (Rabn rabn = list.first_free; rabn != 0;) rabn = Visit(list, rabn).header().next_free;
  }

  static constexpr const char* kDataPart = "its Data Storage";
  static constexpr const char* kIndexPart = "an inverted list";

  storage::BufferPool& pool_;
  const storage::FileNumber number_;
  const storage::FileControlBlock& file_;
  std::vector<bool> visited_;  // by RABN - 1, in the list at hand
};

}  // namespace

void CheckStructure(storage::BufferPool& pool,
                    const std::map<storage::FileNumber, storage::FileControlBlock>& files) {
  std::set<storage::SpaceId> spaces;
  for (auto [number, file] : files) {
    for (const storage::SpaceId* space : file.Spaces()) {
      if (spaces.insert(*space).second) continue;
      storage::ThrowDamaged("the save", Text("file ", Number(number), " shares its blocks"));
    }
    Checker(pool, number, file).Run();
  }
}

}  // namespace adamini::tools
