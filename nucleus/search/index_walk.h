// Walks the inverted list of an L3 or L9, within its bounds and from where it left off.
#pragma once

#include "nucleus/context.h"

namespace adamini::nucleus {

class IndexWalk {
 public:
  // Both must outlive it.
  IndexWalk(const storage::InvertedList& list, ReadSequence& sequence)
      : list_(list), sequence_(sequence) {}

  static void SetRange(ReadSequence& sequence, const fdt::SequenceRange& range);
  // Goes on from the last entry in the given direction.
  static void SetDirection(ReadSequence& sequence, bool descending);

  // The next entry, which views its block. False at the end.
  bool Peek(storage::IndexEntry* entry);
  // Past the entry that Peek() gave.
  void Advance(const storage::IndexEntry& entry);

 private:
  void Seek();
  void Step();
  bool IsBeyondRange(const storage::IndexEntry& entry) const;

  const storage::InvertedList& list_;
  ReadSequence& sequence_;
};

}  // namespace adamini::nucleus
