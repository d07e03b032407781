#include "fdt/definition/fdt.h"

namespace adamini::fdt {
namespace {

template <typename Entry>
int IndexOf(const std::vector<Entry>& entries, FieldName name) {
  for (size_t i = 0; i < entries.size(); ++i) {
    if (entries[i].name == name) return static_cast<int>(i);
  }
  return kNoField;
}

}  // namespace

int Fdt::FindField(FieldName name) const { return IndexOf(fields, name); }
int Fdt::FindDerived(FieldName name) const { return IndexOf(derived, name); }

}  // namespace adamini::fdt
