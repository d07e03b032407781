#include "fdt/descriptor/descriptors.h"

#include <utility>

#include "fdt/descriptor/collator.h"

namespace adamini::fdt {
namespace {

Descriptor::Kind KindOf(const DerivedField& derived) {
  switch (derived.kind) {
    case DerivedField::Kind::kSub:
      return Descriptor::Kind::kSub;
    case DerivedField::Kind::kSuper:
      return Descriptor::Kind::kSuper;
    case DerivedField::Kind::kPhonetic:
      return Descriptor::Kind::kPhonetic;
    case DerivedField::Kind::kCollation:
      return Descriptor::Kind::kCollation;
    case DerivedField::Kind::kHyper:
      break;
  }
  return Descriptor::Kind::kHyper;
}

}  // namespace

Descriptors::Descriptors(const Fdt& fdt) : fdt_(&fdt) {
  for (const Field& field : fdt.fields) {
    if (field.is_group()) continue;
    Descriptor descriptor;
    descriptor.name = field.name;
    descriptor.periodic = field.in_periodic();
    descriptor.type = TypeOf(field);
    descriptor.field = static_cast<int>(&field - fdt.fields.data());
    reads_large_objects_ |= field.options.descriptor && field.options.is_long();
    Add(std::move(descriptor), field.options);
  }
  for (const DerivedField& derived : fdt.derived) {
    Descriptor descriptor;
    descriptor.name = derived.name;
    descriptor.kind = KindOf(derived);
    descriptor.periodic = derived.periodic;
    descriptor.type = TypeOf(fdt, derived);
    descriptor.derived = &derived;
    if (descriptor.kind == Descriptor::Kind::kCollation) {
      descriptor.collator = Collator::Open(derived.collation);
      if (descriptor.collator) collation_version_ += descriptor.collator->Version() + " ";
    }
    for (const DerivedField::Parent& parent : derived.parents) {
      reads_large_objects_ |=
          derived.options.descriptor && fdt.fields[parent.field].options.is_long();
    }
    Add(std::move(descriptor), derived.options);
  }
}

void Descriptors::Add(Descriptor descriptor, const FieldOptions& options) {
  descriptor.indexed = options.descriptor;
  descriptor.unique = options.unique;
  descriptor.exclude_occurrence = options.exclude_occurrence;
  descriptor.multiple = options.multiple;
  descriptor.null_suppressed = options.null_suppressed;
  descriptor.truncates = options.truncate_key;
  if (descriptor.indexed) descriptor.number = static_cast<uint16_t>(indexed_.size());
  (descriptor.indexed ? indexed_ : others_).push_back(std::move(descriptor));
}

const Descriptor* Descriptors::Find(FieldName name) const {
  for (const std::vector<Descriptor>* list : {&indexed_, &others_}) {
    for (const Descriptor& descriptor : *list) {
      if (descriptor.name == name) return &descriptor;
    }
  }
  return nullptr;
}

}  // namespace adamini::fdt
