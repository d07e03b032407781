#include <algorithm>

#include "absl/strings/str_cat.h"
#include "fdt/definition/build.h"
#include "fdt/definition/collation.h"
#include "fdt/definition/rules.h"
#include "fdt/value/value.h"

namespace adamini::fdt {
namespace {

using Kind = DerivedField::Kind;

std::string Name(const DerivedField::Parent& parent) { return std::string(parent.name.text()); }

std::string ResolveParents(const Fdt& fdt, DerivedField& derived) {
  const size_t fewest = derived.kind == Kind::kSuper ? 2 : 1;
  const size_t most =
      derived.kind == Kind::kSuper || derived.kind == Kind::kHyper ? kMaxParents : 1;
  if (derived.parents.size() < fewest || derived.parents.size() > most) {
    return absl::StrCat(derived.parents.size(), " parents; expected ", fewest,
                        most > fewest ? absl::StrCat(" to ", most) : "");
  }
  for (DerivedField::Parent& parent : derived.parents) {
    parent.field = fdt.FindField(parent.name);
    if (parent.field == kNoField) return "parent " + Name(parent) + " is not a field of this file";
    if (fdt.fields[parent.field].is_group()) {
      return "parent " + Name(parent) + " is a group; expected an elementary field";
    }
  }
  return "";
}

std::string InheritOptions(const Fdt& fdt, DerivedField& derived) {
  int multiple = kNoField;
  int group = kNoField;
  derived.options.null_suppressed = false;
  for (const DerivedField::Parent& parent : derived.parents) {
    const Field& field = fdt.fields[parent.field];
    if (field.options.multiple) {
      if (multiple != kNoField && multiple != parent.field) return "only one parent may be MU";
      multiple = parent.field;
    }
    if (field.in_periodic()) {
      if (group != kNoField && group != field.periodic_group) {
        return "the parents are in different PE groups";
      }
      group = field.periodic_group;
    }
    derived.options.null_suppressed |= field.options.null_suppressed;
  }
  derived.options.multiple = multiple != kNoField;
  derived.periodic = group != kNoField;
  return "";
}

std::string MeasureSlices(DerivedField& derived) {
  derived.length = 0;
  for (const DerivedField::Parent& parent : derived.parents) {
    if (parent.from < 1 || parent.from > parent.to || parent.to > kMaxSlicePosition) {
      return absl::StrCat(Name(parent), "(", parent.from, ",", parent.to,
                          "); expected 1 <= from <= to <= ", kMaxSlicePosition);
    }
    derived.length += parent.to - parent.from + 1;
  }
  return "";
}

std::string CompleteSub(const Fdt& fdt, DerivedField& sub) {
  if (std::string problem = MeasureSlices(sub); !problem.empty()) return problem;
  const DerivedField::Parent& slice = sub.parents.front();
  const Field& parent = fdt.fields[slice.field];
  sub.format = parent.format;
  // A packed slice without byte 1 needs room for the parent's sign.
  if (sub.format == Format::kPacked && slice.from > 1) ++sub.length;
  // Some bytes of an F or G value are not always such a value themselves.
  const bool whole = slice.from == 1 && slice.to == parent.length;
  if ((sub.format == Format::kFloat && !whole) ||
      (sub.format == Format::kFixed && !LengthProblem(sub.format, sub.length, {}).empty())) {
    sub.format = Format::kBinary;
  }
  return LengthProblem(sub.format, sub.length, {});
}

std::string CompleteSuper(const Fdt& fdt, DerivedField& super) {
  if (std::string problem = MeasureSlices(super); !problem.empty()) return problem;
  const auto count = [&](Format format) {
    return static_cast<size_t>(std::count_if(
        super.parents.begin(), super.parents.end(),
        [&](const auto& parent) { return fdt.fields[parent.field].format == format; }));
  };
  std::string allowed = "B";  // the default comes first
  if (count(Format::kAlpha) > 0) allowed = "A";
  if (count(Format::kWide) > 0) allowed = "AW";
  if (count(Format::kUnpacked) == super.parents.size()) allowed = "BAU";
  if (super.format == Format::kNone) super.format = static_cast<Format>(allowed.front());
  const char letter = static_cast<char>(super.format);
  if (allowed.find(letter) == std::string::npos) {
    return "format " + std::string{letter} + "; these parents allow one of " + allowed;
  }
  if (!IsText(super.format)) return LengthProblem(super.format, super.length, {});
  if (super.length <= kMaxDescriptorValue) return "";
  return absl::StrCat("the slices add up to ", super.length, " bytes; expected at most ",
                      kMaxDescriptorValue);
}

std::string CompletePhonetic(const Fdt& fdt, DerivedField& phonetic) {
  const Field& parent = fdt.fields[phonetic.parents.front().field];
  if (parent.format != Format::kAlpha) return "a phonetic descriptor needs a parent of format A";
  if (parent.in_periodic()) return "the parent of a phonetic descriptor cannot be in a PE group";
  if (phonetic.options.unique) return "a phonetic descriptor cannot be UQ";
  phonetic.format = Format::kAlpha;
  phonetic.length = kPhoneticLength;
  return "";
}

std::string CompleteCollation(const Fdt& fdt, DerivedField& collation) {
  const Field& parent = fdt.fields[collation.parents.front().field];
  if (parent.format != Format::kWide && (collation.exit == 0 || parent.format != Format::kAlpha)) {
    return "a collation descriptor needs a parent of format W";
  }
  collation.format = parent.format;
  if (collation.length == 0) collation.length = kMaxDescriptorValue;
  if (collation.length > kMaxDescriptorValue) {
    return absl::StrCat("length ", collation.length, "; expected at most ", kMaxDescriptorValue);
  }
  return std::string(ParseCollation(collation.collation).status().message());
}

std::string CompleteHyper(const DerivedField& hyper) {
  if (hyper.exit == 0) return "the exit number must be 1 to 255";
  return LengthProblem(hyper.format, hyper.length, hyper.options);
}

std::string CompleteKind(const Fdt& fdt, DerivedField& derived) {
  switch (derived.kind) {
    case Kind::kSub:
      return CompleteSub(fdt, derived);
    case Kind::kSuper:
      return CompleteSuper(fdt, derived);
    case Kind::kPhonetic:
      return CompletePhonetic(fdt, derived);
    case Kind::kCollation:
      return CompleteCollation(fdt, derived);
    case Kind::kHyper:
      return CompleteHyper(derived);
  }
  return "unknown kind of descriptor";
}

}  // namespace

std::string CompleteDerived(const Fdt& fdt, DerivedField& derived) {
  if (derived.kind != Kind::kSub && derived.kind != Kind::kSuper) derived.options.descriptor = true;
  std::string problem = ResolveParents(fdt, derived);
  // A hyperdescriptor states its own options.
  if (problem.empty() && derived.kind != Kind::kHyper) problem = InheritOptions(fdt, derived);
  if (problem.empty()) problem = CompleteKind(fdt, derived);
  if (problem.empty()) problem = OptionProblem(derived.options, derived.format, derived.periodic);
  return problem;
}

}  // namespace adamini::fdt
