#include <algorithm>
#include <bit>

#include "absl/strings/str_cat.h"
#include "fdt/definition/build.h"
#include "fdt/definition/rules.h"
#include "fdt/definition/spelling.h"
#include "fdt/value/value.h"

namespace adamini::fdt {
namespace {

struct OptionPair {
  std::string_view option;
  std::string_view other;
};

constexpr OptionPair kNeeds[] = {{"UQ", "DE"}, {"XI", "UQ"}, {"NN", "NC"}, {"TR", "DE"}};
constexpr OptionPair kExcludes[] = {{"FI", "NU"}, {"FI", "NC"}, {"FI", "NB"},
                                    {"FI", "LA"}, {"FI", "LB"}, {"NC", "NU"},
                                    {"NC", "MU"}, {"LA", "LB"}, {"CR", "MU"}};
constexpr std::string_view kTextOnly[] = {"NB", "NV", "LA", "LB"};

bool Has(const FieldOptions& options, std::string_view word) {
  return options.*std::find_if(kOptionWords.begin(), kOptionWords.end(), [&](const OptionWord& o) {
                    return o.word == word;
                  })->flag;
}

std::string Letter(Format format) { return {static_cast<char>(format)}; }

uint32_t LongestStandardLength(Format format, const FieldOptions& options) {
  switch (format) {
    case Format::kBinary:
      return kMaxBinaryLength;
    case Format::kPacked:
      return kMaxPackedLength;
    case Format::kUnpacked:
      return kMaxUnpackedLength;
    default:
      return options.large_object ? kMaxLargeObjectLength
             : options.long_alpha ? kMaxLongAlphaLength
                                  : kMaxAlphaLength;
  }
}

std::string GroupProblem(const Field& group) {
  if (group.length != 0) return "a length needs a format (A, B, F, G, P, U or W) after it";
  if (group.level == kMaxLevel) return "a group on level 7 can have no members";
  if (group.periodic && group.level != 1) return "a PE group must be on level 1";
  for (const OptionWord& option : kOptionWords) {
    if (group.options.*option.flag) {
      return absl::StrCat("a group cannot have option ", std::string(option.word),
                          "; a field needs a length and a format");
    }
  }
  if (group.mask != DateTimeMask::kNone || group.system != SystemField::kNone) {
    return "a group cannot have option DT or SY";
  }
  return "";
}

std::string DateTimeProblem(const Field& field) {
  const DateTimeMask mask = field.mask;
  if (field.options.time_zone && (mask == DateTimeMask::kNone || mask == DateTimeMask::kDate ||
                                  mask == DateTimeMask::kTime || mask == DateTimeMask::kNatDate)) {
    return "option TZ needs a DT mask with both date and time";
  }
  if (mask == DateTimeMask::kNone) return "";
  if (IsText(field.format) || field.format == Format::kFloat) {
    return absl::StrCat("option DT needs format B, F, P or U, not ", Letter(field.format));
  }
  if (mask == DateTimeMask::kTimestamp &&
      (field.format == Format::kBinary || field.format == Format::kFixed)) {
    return "DT=E(TIMESTAMP) needs format P or U";
  }
  return "";
}

std::string SystemProblem(const Field& field) {
  if (field.system == SystemField::kNone) {
    return field.options.on_create ? "option CR needs option SY" : "";
  }
  if (field.in_periodic()) return "a system field cannot be in a PE group";
  if (!field.options.on_create && !field.options.multiple) return "option SY needs CR or MU";
  if (field.system == SystemField::kTime) {
    return field.mask == DateTimeMask::kNone ? "SY=TIME needs option DT" : "";
  }
  return field.format == Format::kAlpha ? "" : "this kind of system field needs format A";
}

}  // namespace

std::string LengthProblem(Format format, uint32_t length, const FieldOptions& options) {
  if (!IsFormatLetter(static_cast<char>(format))) return "the format must be A, B, F, G, P, U or W";
  const std::string found = absl::StrCat("length ", length, " with format ", Letter(format));
  if (format == Format::kFixed) {
    return std::has_single_bit(length) && length <= 8 ? "" : found + "; expected 1, 2, 4 or 8";
  }
  if (format == Format::kFloat) {
    return length == 4 || length == 8 ? "" : found + "; expected 4 or 8";
  }
  if (length == 0 && options.fixed) return "option FI needs a length above 0";
  const uint32_t longest = LongestStandardLength(format, options);
  if (length <= longest) return "";
  const bool could_be_longer = IsText(format) && !options.large_object;
  return absl::StrCat(found, "; expected at most ", longest,
                      could_be_longer ? " (options LA and LB allow more)" : "");
}

std::string OptionProblem(const FieldOptions& options, Format format, bool periodic) {
  for (const auto& [option, other] : kNeeds) {
    if (Has(options, option) && !Has(options, other)) {
      return "option " + std::string(option) + " needs option " + std::string(other);
    }
  }
  for (const auto& [option, other] : kExcludes) {
    if (Has(options, option) && Has(options, other)) {
      return "options " + std::string(option) + " and " + std::string(other) +
             " exclude each other";
    }
  }
  for (std::string_view option : kTextOnly) {
    if (Has(options, option) && !IsText(format)) {
      return "option " + std::string(option) + " needs format A or W, not " + Letter(format);
    }
  }
  if (options.high_order_first && format != Format::kBinary) {
    return "option HF needs format B, not " + Letter(format);
  }
  if (options.truncate_key && !options.is_long()) {
    return "option TR needs option LA or LB";
  }
  if (options.exclude_occurrence && !periodic) return "option XI is for descriptors in a PE group";
  if (options.nullable && periodic) return "option NC is not allowed in a PE group";
  return "";
}

std::string FieldProblem(const Field& field) {
  if (field.is_group()) return GroupProblem(field);
  if (field.periodic) return "option PE is for a group, which has no length or format";
  for (std::string problem : {LengthProblem(field.format, field.length, field.options),
                              OptionProblem(field.options, field.format, field.in_periodic()),
                              DateTimeProblem(field), SystemProblem(field)}) {
    if (!problem.empty()) return problem;
  }
  return "";
}

}  // namespace adamini::fdt
