#include "fdt/descriptor/hyper_values.h"

#include "fdt/value/conversion.h"

namespace adamini::fdt {
namespace {

Response InBufferForm(const Field& field, Value value, LargeObjects* objects, std::string* out) {
  std::string fetched;
  std::string_view bytes;
  RETURN_IF_FAILED(ReadValue(value, value.size(), objects, &fetched, &bytes));
  const ValueType type = TypeOf(field);
  const BufferForm form{.format = field.format};
  out->resize(field.length);
  if (field.length > 0 && ToBuffer(type, form, bytes, {}, *out).ok()) return {};
  return ToShortestBuffer(type, form, bytes, {}, out);
}

Response AppendParent(const Record& record, int parent, LargeObjects* objects,
                      std::vector<HyperValue>& values) {
  const Field& field = record.fdt().fields[parent];
  for (uint32_t occurrence = 1; occurrence <= record.Occurrences(parent); ++occurrence) {
    for (uint32_t index = 1; index <= record.Count(parent, occurrence); ++index) {
      const Value value = record.Get(parent, occurrence, index);
      if (value.is_sql_null() || (value.empty() && field.options.null_suppressed)) continue;
      HyperValue& added = values.emplace_back();
      added.name = field.name;
      added.occurrence = field.in_periodic() ? occurrence : 0;
      RETURN_IF_FAILED(InBufferForm(field, value, objects, &added.bytes));
    }
  }
  return {};
}

bool MakeCanonical(const Descriptor& descriptor, std::vector<HyperValue>& values) {
  std::vector<bool> taken;
  std::string canonical;
  for (HyperValue& value : values) {
    if (descriptor.periodic != (value.occurrence != 0)) return false;
    if (taken.size() <= value.occurrence) taken.resize(value.occurrence + 1);
    if (taken[value.occurrence] && !descriptor.multiple) return false;
    taken[value.occurrence] = true;
    if (value.bytes.empty()) continue;
    const Format format = descriptor.type.format;
    if (!IsValidLength(format, static_cast<uint32_t>(value.bytes.size())) ||
        !FromBuffer(descriptor.type, {.format = format}, value.bytes, {}, &canonical).ok()) {
      return false;
    }
    value.bytes = canonical;
  }
  return true;
}

}  // namespace

Response HyperValues(const Descriptor& descriptor, const Record& record, const KeyContext& context,
                     std::vector<HyperValue>* values) {
  const Response missing{.code = Rsp::kHyperExitMissing, .field = descriptor.name};
  if (context.hyper_exits == nullptr) return missing;
  HyperRequest request{descriptor.derived->exit, context.file, descriptor.name, context.isn, {}};
  for (const DerivedField::Parent& parent : descriptor.derived->parents) {
    RETURN_IF_FAILED(AppendParent(record, parent.field, context.large_objects, request.parents));
  }
  const HyperExits::Outcome outcome = context.hyper_exits->Compute(request, values);
  if (outcome == HyperExits::Outcome::kMissing) return missing;
  if (outcome == HyperExits::Outcome::kDone && MakeCanonical(descriptor, *values)) return {};
  return {.code = Rsp::kHyperExitFailed, .field = descriptor.name};
}

}  // namespace adamini::fdt
