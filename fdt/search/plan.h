// A search buffer whose names are resolved and whose connectors have become a tree.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "fdt/search/search.h"
#include "fdt/search/syntax.h"
#include "fdt/value/conversion.h"

namespace adamini::fdt {

// A term, and how its value lies in the value buffer.
struct Operand {
  SearchTerm term;
  uint16_t file = 0;
  const Descriptor* descriptor = nullptr;  // null for a saved list
  ValueType type;
  BufferForm form;
  uint32_t length = 0;  // 0: a prefix gives it
};

struct PlanNode {
  SearchNode node;  // without its ranges and children
  // Of a leaf, its operands; otherwise its children in SearchPlan::nodes.
  uint32_t first = 0;
  uint32_t count = 0;
};

struct SearchPlan {
  std::string text;
  bool coupled = false;
  std::vector<Operand> operands;  // in the order of their values
  std::vector<PlanNode> nodes;    // the root first
  std::vector<uint32_t> leaves;   // indexes into `nodes`, in the order of their operands
};

// Response 61 at an offset of the search buffer.
constexpr Response SearchContentError(FieldName field, uint32_t offset) {
  return {.code = Rsp::kSearchContent,
          .field = field,
          .buffer = BufferType::kSearch,
          .segment = 1,
          .offset = offset};
}

// Resolves a term and checks it against the operands before it.
Response AddOperand(const SearchTerm& term, uint16_t file, const Descriptors& descriptors,
                    const SearchRules& rules, std::vector<Operand>& operands);

}  // namespace adamini::fdt
