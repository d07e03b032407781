// The length, format and mask that follow a name.
#include "fdt/format/program.h"
#include "fdt/value/date_time.h"
#include "fdt/value/edit_mask.h"

namespace adamini::fdt {
namespace {

using Fault = ContentFault;

Response CheckEditMask(const Element& element) {
  const size_t width = EditPicture(element.form.edit_mask).size();
  if (width == 0) return {Rsp::kNotImplemented};
  const bool fits = element.length > 0 && element.length <= width;
  return fits && IsInteger(element.type.format) ? Response{} : Failure(Fault::kOther);
}

Response CheckDateTimeMask(const Element& element) {
  if (element.form.mask == DateTimeMask::kNone) return {};
  if (element.type.mask == DateTimeMask::kNone) return Failure(Fault::kNoDateTimeOption);
  if (!IsInteger(element.form.format)) return Failure(Fault::kMaskFormat);
  return MasksConvert(element.type.mask, element.form.mask) ? Response{}
                                                            : Failure(Fault::kMaskMismatch);
}

PlainCopy ChoosePlainCopy(const Element& element) {
  const Format stored = element.type.format;
  const Format wanted = element.form.format;
  if (element.extent != Element::Extent::kFixed || element.length > kMaxPlainLength ||
      element.form.mask != DateTimeMask::kNone || element.charset != nullptr) {
    return PlainCopy::kNone;
  }
  if (IsDecimal(stored) && IsDecimal(wanted)) {
    return wanted == Format::kPacked ? PlainCopy::kPacked : PlainCopy::kUnpacked;
  }
  switch (stored == wanted ? stored : Format::kNone) {
    case Format::kAlpha:
      return PlainCopy::kAlpha;
    case Format::kWide:
      return PlainCopy::kWide;
    case Format::kBinary:
      return element.type.high_order_first ? PlainCopy::kNone : PlainCopy::kBinary;
    case Format::kFixed:
      return PlainCopy::kFixed;
    default:
      return PlainCopy::kNone;
  }
}

}  // namespace

Response BindOverrides(const Entry& entry, const FormatRules& rules, Element& element) {
  const ValueType& type = element.type;
  element.form = entry.form;
  if (element.form.format == Format::kNone) element.form.format = type.format;
  element.length = entry.star ? 0 : entry.length.value_or(type.length);
  if (entry.star) {
    if (!IsText(type.format) || (rules.long_fields_only && type.prefix_size == 1)) {
      return Failure(Fault::kNotLongField);
    }
    element.extent = Element::Extent::kBare;
  } else if (element.length == 0) {
    element.extent = Element::Extent::kPrefixed;
  }
  if (!entry.text.empty()) {
    element.charset = FindCharset(entry.text);
    if (element.charset == nullptr || element.form.format != Format::kWide) {
      return Failure(Fault::kOther);
    }
  }
  if (element.form.edit_mask != 0) return CheckEditMask(element);
  RETURN_IF_FAILED(CheckDateTimeMask(element));
  if (!IsValidLength(element.form.format, element.length)) {
    return element.form.format == Format::kFixed ? Failure(UnusableFault::kFixedLength)
                                                 : Failure(Fault::kOther);
  }
  element.copy = ChoosePlainCopy(element);
  return {};
}

}  // namespace adamini::fdt
