// Sorts the index entries of a load in bounded memory, so that inverted lists are built in order.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "storage/disk_file.h"
#include "storage/file/inverted_list.h"

namespace adamini::storage {

class IndexSorter {
 public:
  struct Item {
    uint16_t list = 0;  // the caller's number for the list; the first sort key
    IndexEntry entry;
    uint32_t origin = 0;  // carried along, for messages
  };

  // Entries beyond `memory_bytes` go to a temporary file, in sorted runs.
  explicit IndexSorter(size_t memory_bytes);
  ~IndexSorter();

  void Add(const Item& item);
  // Ends adding. The item is valid until the next call. False after the last.
  bool Next(Item* item);

 private:
  // In a run, the tail follows it.
  struct Packed {
    uint64_t head;
    Isn isn;
    uint16_t occurrence;
    uint16_t tail_size;
    uint32_t tail_offset;
    uint32_t origin;
  };
  class Run;

  static Item Unpack(uint16_t list, const Packed& packed, const char* tail);
  void Sort();
  void Spill();
  bool NextInMemory(Item* item);

  size_t memory_bytes_;
  size_t item_count_ = 0;
  std::vector<std::vector<Packed>> lists_;
  std::string tails_;
  bool reading_ = false;
  size_t next_list_ = 0;
  size_t next_item_ = 0;
  DiskFile spilled_;
  uint64_t spilled_bytes_ = 0;
  std::vector<std::unique_ptr<Run>> runs_;  // a heap while reading
};

}  // namespace adamini::storage
