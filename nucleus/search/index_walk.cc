#include "nucleus/search/index_walk.h"

#include "nucleus/search/range_edges.h"

namespace adamini::nucleus {

using storage::IndexEntry;

void IndexWalk::SetRange(ReadSequence& sequence, const fdt::SequenceRange& range) {
  const auto own = [](const fdt::KeyBound& bound) {
    return SequenceBound{std::string(bound.key), bound.bounded, bound.included};
  };
  sequence.low = own(range.range.low);
  sequence.high = own(range.range.high);
  sequence.only_occurrence = range.occurrence;
  sequence.start_only = range.start_only;
}

void IndexWalk::SetDirection(ReadSequence& sequence, bool descending) {
  if (descending == sequence.descending) return;
  sequence.descending = descending;
  sequence.next = {};
  if (sequence.start_only && sequence.started) sequence.low = sequence.high = {};
}

[[gnu::noinline]] void IndexWalk::Seek() {
  storage::InvertedList::Cursor& cursor = sequence_.next;
  if (sequence_.started) {
    const bool whole_value = sequence_.kind == ReadSequence::Kind::kValues;
    IndexEntry last(sequence_.last_value, sequence_.last_occurrence, sequence_.last_isn);
    if (sequence_.descending) {
      if (whole_value) last.isn = 0;
      return cursor.SeekBelow(list_, last);
    }
    last.isn = whole_value || last.isn == UINT32_MAX ? UINT32_MAX : last.isn + 1;
    return cursor.Seek(list_, last);
  }
  if (sequence_.descending) {
    return sequence_.high.bounded ? cursor.SeekBelow(list_, HighEdge(sequence_.high))
                                  : cursor.SeekLast(list_);
  }
  return sequence_.low.bounded ? cursor.Seek(list_, LowEdge(sequence_.low))
                               : cursor.SeekFirst(list_);
}

void IndexWalk::Step() {
  return sequence_.descending ? sequence_.next.Previous() : sequence_.next.Next();
}

bool IndexWalk::IsBeyondRange(const IndexEntry& entry) const {
  if (sequence_.descending) return sequence_.low.bounded && entry < LowEdge(sequence_.low);
  return sequence_.high.bounded && !(entry < HighEdge(sequence_.high));
}

bool IndexWalk::Peek(IndexEntry* entry) {
  if (!sequence_.next.current(list_)) Seek();
  for (; sequence_.next.valid(); Step()) {
    *entry = sequence_.next.entry();
    if (IsBeyondRange(*entry)) return false;
    if (sequence_.only_occurrence == 0 || entry->occurrence == sequence_.only_occurrence) {
      return true;
    }
  }
  return false;
}

void IndexWalk::Advance(const IndexEntry& entry) {
  sequence_.started = true;
  entry.CopyValue(&sequence_.last_value);
  sequence_.last_occurrence = entry.occurrence;
  sequence_.last_isn = entry.isn;
  return sequence_.kind == ReadSequence::Kind::kValues ? Seek() : Step();
}

}  // namespace adamini::nucleus
