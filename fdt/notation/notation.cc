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

absl::StatusOr<ParsedDefinition> Recognise(std::string_view source, uint32_t file) {
  const std::vector<text::Line> lines = text::Lines(source);
  for (const text::Line& line : lines) {
    if (line.text.size() <= kMaxLineSize) continue;
    return text::AtLine(line.number, absl::InvalidArgumentError("a line may have at most 1 MB"));
  }
  if (IsSystrans(lines)) return FromDdms(ReadSystrans(lines), file);
  if (IsDdmListing(lines)) return FromDdms(ReadDdmListing(lines), file);
  if (IsCardDeck(lines)) return ReadCardDeck(lines);
  absl::StatusOr<Fdt> fdt = ParseFdt(source);
  if (!fdt.ok()) return fdt.status();
  return ParsedDefinition{.fdt = *std::move(fdt)};
}

}  // namespace

absl::StatusOr<ParsedDefinition> ParseDefinition(std::string_view text, uint32_t file) {
  if (text.size() > kMaxTextSize) {
    return absl::InvalidArgumentError("a definition may have at most 16 MB of text");
  }
  // Text that was copied from a web page has no-break spaces.
  const std::string plain = absl::StrReplaceAll(std::string(text), {{"\u00A0", " "}});
  absl::StatusOr<ParsedDefinition> parsed = Recognise(plain, file);
  if (!parsed.ok()) return parsed;
  for (const DerivedField& derived : parsed->fdt.derived) {
    if (derived.kind != DerivedField::Kind::kCollation || derived.exit == 0) continue;
    parsed->notes.push_back("field " + std::string(derived.name.text()) +
                            ": the Unicode default order stands in for collation exit " +
                            std::to_string(derived.exit));
  }
  return parsed;
}

}  // namespace adamini::fdt
