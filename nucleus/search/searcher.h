// Evaluates a bound search to the ISNs that satisfy it.
#pragma once

#include <vector>

#include "nucleus/context.h"

namespace adamini::nucleus {

// An AND evaluates its smallest operand, and tests those ISNs against the others. So a search on
// descriptors costs about what its rarest part does.
class Searcher {
 public:
  using Isns = std::vector<Isn>;  // ascending, without duplicates

  Searcher(Context& ctx, FileAccess& file) : ctx_(ctx), main_(file) {}

  // Replaces `*isns`.
  Response Run(const fdt::SearchNode& root, Isns* isns);

 private:
  using Node = fdt::SearchNode;

  Response Validate(const Node& node, bool* reads_records);
  Response Evaluate(const Node& node, Isns* isns);
  const Node& SmallestOperand(const Node& node);
  Response EvaluateAnd(const Node& node, Isns* isns);
  Response EvaluateCoupled(const Node& node, Isns* isns);
  Response Scan(const Node& node, Isns* isns);
  // Keeps those of `*isns` that are in the node's set.
  Response Filter(const Node& node, Isns* isns);
  Response FilterByRecords(const Node& node, Isns* isns);
  Response Matches(const Node& node, FileAccess& file, const storage::StoredRecord& record,
                   bool* matches);
  // The size of the node's set, or more; if that is above `limit`, any number above it.
  uint64_t Estimate(const Node& node, uint64_t limit);

  const storage::InvertedList& ListOf(const Node& node) const;
  const Isns& SavedList(const Node& node) const;
  Response OpenRecords(uint16_t number, FileAccess* file);

  Context& ctx_;
  FileAccess& main_;
};

}  // namespace adamini::nucleus
