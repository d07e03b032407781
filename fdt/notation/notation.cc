#include "fdt/notation/notation.h"

#include <utility>

#include "absl/strings/str_replace.h"
#include "fdt/notation/cards.h"
#include "fdt/notation/ddm.h"
#include "fdt/notation/fdt_text.h"

namespace adamini::fdt {
namespace {

// Far more than 3214 definitions with comments, or a library of programs around a DDM, take.
constexpr size_t kMaxTextSize = 16 << 20;
// All definitions on one line, joined by '%', take a quarter of this.
constexpr size_t kMaxLineSize = 1 << 20;

// Of several DDMs of the file, the one with most rows shows most of it.
absl::StatusOr<ParsedDefinition> FromDdms(absl::StatusOr<std::vector<Ddm>> ddms, uint32_t file) {
  if (!ddms.ok()) return ddms.status();
  const size_t count = ddms->size();
  const Ddm* chosen = nullptr;
  std::string list;
  for (const Ddm& ddm : *ddms) {
    if (list.size() < 200)
      list += ", " + text::Quoted(ddm.name) + " of file " + std::to_string(ddm.file);
    if (count > 1 && ddm.file != file) continue;
    if (chosen == nullptr || ddm.rows.size() > chosen->rows.size()) chosen = &ddm;
  }
  if (chosen == nullptr) {
    return absl::InvalidArgumentError("there are " + std::to_string(count) + " DDMs" + list +
                                      "; expected just one, or one of file " +
                                      std::to_string(file));
  }
  absl::StatusOr<ParsedDefinition> parsed = DefinitionOfDdm(*chosen);
  if (parsed.ok() && count > 1) {
    parsed->notes.push_back("of " + std::to_string(count) + " DDMs, only " +
                            text::Quoted(chosen->name) + " is used");
  }
  return parsed;
}

// Puts the fields of `view`, and the derived ones that `draft` does not replace, into `draft`.
void CompleteFrom(const Fdt& view, Draft& draft) {
  std::vector<DerivedField> kept = view.derived;
  std::erase_if(kept, [&](const DerivedField& derived) {
    return draft.fdt.FindDerived(derived.name) != kNoField;
  });
  draft.fdt.fields = view.fields;
  draft.fdt.derived.insert(draft.fdt.derived.begin(), kept.begin(), kept.end());
  draft.lines.derived.insert(draft.lines.derived.begin(), kept.size(), 0);
}

absl::StatusOr<Supplemented> FromStatements(absl::StatusOr<Draft> draft, const Fdt* view) {
  if (!draft.ok()) return draft.status();
  const bool is_whole = view == nullptr || !draft->fdt.fields.empty();
  if (!is_whole) CompleteFrom(*view, *draft);
  absl::StatusOr<Fdt> fdt = BuildFdt(std::move(draft->fdt), draft->lines);
  if (!fdt.ok()) return fdt.status();
  ParsedDefinition parsed{.fdt = *std::move(fdt), .file = draft->file};
  for (const DerivedField& derived : parsed.fdt.derived) {
    if (derived.kind != DerivedField::Kind::kCollation || derived.exit == 0) continue;
    parsed.notes.push_back("field " + std::string(derived.name.text()) +
                           ": the Unicode default order stands in for collation exit " +
                           std::to_string(derived.exit));
  }
  return Supplemented{std::move(parsed), is_whole};
}

absl::StatusOr<Supplemented> Recognise(std::string_view text, uint32_t file, const Fdt* view) {
  if (text.size() > kMaxTextSize) {
    return absl::InvalidArgumentError("a definition may have at most 16 MB of text");
  }
  // Text that was copied from a web page has no-break spaces.
  const std::string source = absl::StrReplaceAll(std::string(text), {{"\u00A0", " "}});
  const std::vector<text::Line> lines = text::Lines(source);
  for (const text::Line& line : lines) {
    if (line.text.size() <= kMaxLineSize) continue;
    return text::AtLine(line.number, absl::InvalidArgumentError("a line may have at most 1 MB"));
  }
  const bool is_systrans = IsSystrans(lines);
  if (!is_systrans && !IsDdmListing(lines)) {
    return FromStatements(IsCardDeck(lines) ? ReadCardDeck(lines) : ReadFdtText(source), view);
  }
  absl::StatusOr<ParsedDefinition> parsed =
      FromDdms(is_systrans ? ReadSystrans(lines) : ReadDdmListing(lines), file);
  if (!parsed.ok()) return parsed.status();
  return Supplemented{*std::move(parsed), true};
}

}  // namespace

absl::StatusOr<ParsedDefinition> ParseDefinition(std::string_view text, uint32_t file) {
  absl::StatusOr<Supplemented> read = Recognise(text, file, nullptr);
  if (!read.ok()) return read.status();
  return std::move(read->parsed);
}

absl::StatusOr<Supplemented> ParseBesideDdm(std::string_view text, uint32_t file, const Fdt& view) {
  return Recognise(text, file, &view);
}

}  // namespace adamini::fdt
