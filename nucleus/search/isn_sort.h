// Puts ISNs into the order that Additions 1 of an S2 or S9 asks for.
#pragma once

#include <vector>

#include "absl/container/inlined_vector.h"
#include "nucleus/context.h"

namespace adamini::nucleus {

// None: ISN order.
using SortKeys = absl::InlinedVector<const fdt::Descriptor*, 4>;

// Gives 28.
Response FindSortKeys(const Context& ctx, const Schema& schema, SortKeys* keys);

// A record sorts by its lowest value of each key, or by the null value if it has none. Ties are in
// ascending ISN order.
Response SortIsns(Context& ctx, FileAccess& file, const SortKeys& keys, bool descending,
                  std::vector<Isn>* isns);

}  // namespace adamini::nucleus
