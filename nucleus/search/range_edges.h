// The entries in a range of keys are those not below its low edge, and below its high one.
#pragma once

#include "storage/file/index_block.h"

namespace adamini::nucleus {

// Of a fdt::KeyBound or a SequenceBound, whose key the result views.
template <typename Bound>
storage::IndexEntry LowEdge(const Bound& low) {
  return low.included ? storage::IndexEntry::Before(low.key) : storage::IndexEntry::After(low.key);
}

template <typename Bound>
storage::IndexEntry HighEdge(const Bound& high) {
  return high.included ? storage::IndexEntry::After(high.key)
                       : storage::IndexEntry::Before(high.key);
}

}  // namespace adamini::nucleus
