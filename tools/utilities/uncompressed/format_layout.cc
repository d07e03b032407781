#include "tools/utilities/uncompressed/format_layout.h"

#include <set>
#include <span>

#include "api/explain/response_text.h"
#include "fdt/format/program.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {
namespace {

using fdt::Element;
using Kind = LayoutStep::Kind;

class Translator {
 public:
  Translator(const fdt::Fdt& fdt, bool for_input) : fdt_(fdt), for_input_(for_input) {}

  absl::StatusOr<std::vector<LayoutStep>> Translate(std::span<const Element> elements,
                                                    bool in_group) {
    std::vector<LayoutStep> steps;
    for (size_t at = 0; at < elements.size(); at += 1 + elements[at].members) {
      const Element& element = elements[at];
      auto step = StepsOf(element, elements.subspan(at + 1, element.members), in_group);
      if (!step.ok()) return Within(Text("offset ", element.offset), step.status());
      steps.insert(steps.end(), step->begin(), step->end());
    }
    return steps;
  }

 private:
  using Steps = std::vector<LayoutStep>;

  absl::StatusOr<Steps> StepsOf(const Element& element, std::span<const Element> members,
                                bool in_group) {
    const bool group = element.kind == Element::Kind::kOccurrences;
    ASSIGN_OR_FAIL(Steps steps, group ? Translate(members, true) : Item(element));
    if (element.kind == Element::Kind::kValue && element.multiple) {
      ASSIGN_OR_FAIL(steps, Loop(Kind::kValues, element.field, element.indexes, steps));
    }
    const bool counts_group = element.kind == Element::Kind::kCount && !element.multiple;
    if (in_group || counts_group || element.group == fdt::kNoField) return steps;
    return Loop(Kind::kOccurrences, element.group, element.occurrences, steps);
  }

  absl::StatusOr<Steps> Item(const Element& element) {
    if (element.form.mask != fdt::DateTimeMask::kNone || element.form.edit_mask != 0 ||
        element.charset != nullptr || element.extent == Element::Extent::kBare) {
      return Failure("edit masks, character sets and the length * cannot be used here");
    }
    if (element.kind == Element::Kind::kValue) {
      return Steps{
          {Kind::kValue, element.field, element.length, element.form.format, element.type}};
    }
    if (element.kind == Element::Kind::kNullIndicator) {
      return Steps{{Kind::kIndicator, element.field, element.length}};
    }
    if (element.kind == Element::Kind::kCount && element.form.format == fdt::Format::kBinary &&
        element.length <= sizeof(uint32_t)) {
      counted_.insert(element.field);
      return Steps{{Kind::kCount, element.field, element.length}};
    }
    if (element.kind == Element::Kind::kLiteral &&
        (for_input_ || element.literal.find_first_not_of(' ') == std::string::npos)) {
      return Steps{{Kind::kFiller, fdt::kNoField, static_cast<uint32_t>(element.literal.size())}};
    }
    return Failure("expected a field's value, a binary count, a null indicator or nX");
  }

  absl::StatusOr<Steps> Loop(Kind kind, int field, fdt::IndexRange range, Steps body) const {
    const std::string_view name = fdt_.fields[field].name.text();
    if (range.is_last()) return Failure("the index N of ", name, " can only end a range");
    const bool counted = counted_.contains(field);
    if (for_input_ && range.is_open() && !counted) {
      return Failure("a range up to N needs the count of ", name, " before it");
    }
    return Steps{{.kind = kind,
                  .field = field,
                  .first = range.first,
                  .last = range.is_open() ? LayoutStep::kToCount : range.last,
                  .counted = counted,
                  .body = std::move(body)}};
  }

  const fdt::Fdt& fdt_;
  bool for_input_;
  std::set<int> counted_;
};

absl::Status Refusal(fdt::Response response) {
  if (response.ok()) return {};
  const auto code = static_cast<uint16_t>(response.code);
  const std::string_view detail = api::SubcodeText(code, response.subcode);
  return Failure("offset ", response.offset, response.field.empty() ? "" : ", field ",
                 response.field.text(), ": ", detail.empty() ? api::ResponseText(code) : detail,
                 " (response ", code, ")");
}

}  // namespace

absl::StatusOr<Layout> FormatLayout(const fdt::Fdt& fdt, std::string_view format, bool for_input) {
  const std::string text = Text(format, format.ends_with('.') ? "" : ".");
  fdt::SegmentSyntax syntax;
  RETURN_IF_FAILED(Refusal(fdt::ParseSegment(text, 0, &syntax)));
  if (syntax.significant < text.size()) return Failure("something follows the period");
  if (syntax.lists.size() != 1 || !syntax.lists[0].constants.empty()) {
    return Failure("a format with criteria cannot be used here");
  }
  fdt::FormatProgram program;
  program.fdt = &fdt;
  program.texts = {text};
  RETURN_IF_FAILED(Refusal(fdt::BindLists(syntax.lists, program)));
  Layout layout;
  ASSIGN_OR_FAIL(layout.steps,
                 Translator(fdt, for_input).Translate(program.lists[0].elements, false));
  return layout;
}

}  // namespace adamini::tools
