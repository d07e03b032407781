#include <algorithm>

#include "fdt/search/plan.h"

namespace adamini::fdt {
namespace {

using TermKind = SearchTerm::Kind;

bool IsEquality(Comparator c) { return c == Comparator::kNone || c == Comparator::kEq; }

// What the caller's value is a value of.
ValueType SearchedType(const Descriptor& descriptor, const Fdt& fdt) {
  ValueType type = descriptor.type;
  if (descriptor.kind == Descriptor::Kind::kCollation && descriptor.derived->takes_text) {
    type = TypeOf(fdt.fields[descriptor.derived->parents[0].field]);
  }
  // Text too long to be stored still has its place in the order.
  if (IsText(type.format)) {
    type.fixed = false;
    type.max_length = std::max(type.max_length, kMaxAlphaLength);
  }
  return type;
}

bool ResolveValue(const Fdt& fdt, Operand& operand) {
  const SearchTerm& term = operand.term;
  const Descriptor& descriptor = *operand.descriptor;
  operand.type = SearchedType(descriptor, fdt);
  operand.form.format = term.format == Format::kNone ? operand.type.format : term.format;
  operand.form.mask = term.mask;
  operand.length = term.length.value_or(operand.type.length);
  if (term.index && (!descriptor.periodic || *term.index == 0 || *term.index > kMaxCount)) {
    return false;
  }
  if (term.mask != DateTimeMask::kNone &&
      (operand.type.mask == DateTimeMask::kNone || !IsInteger(operand.form.format))) {
    return false;
  }
  if (descriptor.kind == Descriptor::Kind::kPhonetic &&
      (!IsEquality(term.comparator) || term.connector == Connector::kS)) {
    return false;
  }
  return IsValidLength(operand.form.format, operand.length);
}

bool ResolveNullIndicator(const Fdt& fdt, Operand& operand) {
  const SearchTerm& term = operand.term;
  const int field = operand.descriptor->field;
  operand.type.format = Format::kFixed;
  operand.type.length = operand.type.max_length = sizeof(int16_t);
  operand.form.format = term.format == Format::kNone ? Format::kFixed : term.format;
  operand.length = term.length.value_or(operand.type.length);
  return field != kNoField && fdt.fields[field].options.nullable &&
         term.mask == DateTimeMask::kNone && IsValidLength(operand.form.format, operand.length) &&
         (IsEquality(term.comparator) || term.comparator == Comparator::kNe);
}

bool IsRangeEnd(Comparator comparator, Comparator closed, Comparator open,
                const SearchRules& rules) {
  return comparator == Comparator::kNone ||
         (rules.range_comparators && (comparator == closed || comparator == open));
}

// O, N and S join terms of one field; N and S also need values of one occurrence.
bool MayFollow(const std::vector<Operand>& before, const Operand& next, const SearchRules& rules) {
  const Connector connector = next.term.connector;
  if (connector < Connector::kO) return true;
  const Operand& last = before.back();
  if (last.descriptor != next.descriptor) return false;
  if (connector == Connector::kO) return true;
  if (last.term.kind != TermKind::kValue || next.term.kind != TermKind::kValue ||
      last.term.index != next.term.index) {
    return false;
  }
  if (connector == Connector::kN) return last.term.connector >= Connector::kN;
  return last.term.connector != Connector::kS &&
         IsRangeEnd(last.term.comparator, Comparator::kGe, Comparator::kGt, rules) &&
         IsRangeEnd(next.term.comparator, Comparator::kLe, Comparator::kLt, rules);
}

}  // namespace

Response AddOperand(const SearchTerm& term, uint16_t file, const Descriptors& descriptors,
                    const SearchRules& rules, std::vector<Operand>& operands) {
  Operand operand;
  operand.term = term;
  operand.file = file;
  bool valid = true;
  if (term.kind != TermKind::kSavedList) {
    operand.descriptor = descriptors.Find(term.name);
    valid = operand.descriptor != nullptr &&
            (term.kind == TermKind::kValue ? ResolveValue(descriptors.fdt(), operand)
                                           : ResolveNullIndicator(descriptors.fdt(), operand));
  }
  if (!valid || !MayFollow(operands, operand, rules)) {
    return SearchContentError(term.name, term.offset);
  }
  operands.push_back(operand);
  return {};
}

}  // namespace adamini::fdt
