#include "fdt/notation/fdt_text.h"

#include <utility>

#include "fdt/definition/spelling.h"
#include "fdt/notation/comment_names.h"
#include "fdt/notation/statement.h"
#include "fdt/notation/text.h"
#include "fdt/response.h"

namespace adamini::fdt {
namespace {

using Kind = DerivedField::Kind;

// Where the comment starts; a semicolon inside a quoted locale is none.
size_t CommentStart(std::string_view line) {
  const size_t outside = text::FindOutside(line, ';');
  return outside != std::string_view::npos || line.find('\'') < line.find(';') ? outside
                                                                               : line.find(';');
}

absl::Status AddDefinition(std::string_view definition, int line, Draft& draft) {
  // The utilities of Adabas put these words around a list of fields.
  const std::string word = text::Upper(definition);
  if (word.empty() || word == "FIELDS" || word == "END_OF_FIELDS") return absl::OkStatus();
  const std::vector<std::string_view> sides = text::Entries(definition, '=');
  if (sides.size() == 2 && IsCardKeyword(sides[0]) && sides[1].size() >= 2 &&
      sides[1].front() == '\'' && sides[1].back() == '\'') {
    return AddCard(sides[0], sides[1].substr(1, sides[1].size() - 2), line, draft);
  }
  return AddStatement(definition, line, draft);
}

std::string Text(FieldName name) { return std::string(name.text()); }

std::string Flags(const FieldOptions& options, uint16_t load_count = 0) {
  std::string flags;
  for (const OptionWord& option : kOptionWords) {
    if (options.*option.flag) flags.append(",").append(option.word);
    if (options.multiple && option.word == "MU" && load_count > 0) {
      flags += "(" + std::to_string(load_count) + ")";
    }
  }
  return flags;
}

std::string LengthAndFormat(uint32_t length, Format format) {
  return "," + std::to_string(length) + "," + static_cast<char>(format);
}

std::string Parents(const DerivedField& derived) {
  std::string list;
  for (const DerivedField::Parent& parent : derived.parents) {
    list += (list.empty() ? "" : ",") + Text(parent.name);
    if (derived.kind == Kind::kSub || derived.kind == Kind::kSuper) {
      list += "(" + std::to_string(parent.from) + "," + std::to_string(parent.to) + ")";
    }
  }
  return list;
}

// The options that are written, as opposed to implied or inherited.
std::string OwnFlags(const DerivedField& derived) {
  FieldOptions own = derived.options;
  own.descriptor = false;
  if (derived.kind != Kind::kHyper) own.multiple = own.null_suppressed = false;
  return Flags(own);
}

std::string PrintSlices(const DerivedField& derived) {
  std::string text = Text(derived.name);
  if (derived.kind == Kind::kSuper) text += {',', static_cast<char>(derived.format)};
  text += (derived.packed_sign_f ? ",PF" : "") + OwnFlags(derived) + "=" + Parents(derived);
  if (derived.options.descriptor) return text;
  return (derived.kind == Kind::kSub ? "SUBFN='" : "SUPFN='") + text + "'";
}

std::string PrintCollation(const DerivedField& derived) {
  std::string head = Text(derived.name);
  if (derived.length != kMaxDescriptorValue) head += "," + std::to_string(derived.length);
  head += OwnFlags(derived);
  if (derived.exit != 0) {
    return "COLDE='" + std::to_string(derived.exit) + "," + head + "=" + Parents(derived) + "'";
  }
  return head + (derived.takes_text ? ",HE" : "") + "=COLLATING(" + Parents(derived) +
         (derived.collation.empty() ? "" : ",") + derived.collation + ")";
}

template <typename Entry>
void PrintNamed(const std::vector<Entry>& entries, std::string& out) {
  for (const Entry& entry : entries) {
    out += PrintDefinition(entry);
    if (!entry.long_names.empty() && IsLongName(entry.long_names[0])) {
      out += " ; " + entry.long_names[0];
    }
    out += '\n';
  }
}

}  // namespace

absl::StatusOr<Draft> ReadFdtText(std::string_view source) {
  Draft draft;
  for (const text::Line& line : text::Lines(source)) {
    const size_t comment = CommentStart(line.text);
    const std::vector<std::string_view> definitions =
        text::Entries(line.text.substr(0, comment), '%');
    for (std::string_view definition : definitions) {
      RETURN_IF_FAILED(AddDefinition(definition, line.number, draft));
    }
    if (comment != std::string_view::npos && definitions.size() == 1) {
      NameFromComment(line.text.substr(comment + 1), line.number, draft);
    }
  }
  DropAmbiguousNames(draft.fdt);
  return draft;
}

absl::StatusOr<Fdt> ParseFdt(std::string_view source) {
  absl::StatusOr<Draft> draft = ReadFdtText(source);
  if (!draft.ok()) return draft.status();
  return BuildFdt(std::move(draft->fdt), draft->lines);
}

std::string PrintDefinition(const Field& field) {
  std::string text = std::to_string(field.level) + "," + Text(field.name);
  if (field.periodic) {
    return text + (field.load_count > 0 ? ",PE(" + std::to_string(field.load_count) + ")" : ",PE");
  }
  if (field.is_group()) return text;
  text += LengthAndFormat(field.length, field.format) + Flags(field.options, field.load_count);
  if (field.system != SystemField::kNone) {
    text.append(",SY=").append(kSystemWords[static_cast<int>(field.system)]);
  }
  if (field.mask != DateTimeMask::kNone) {
    text.append(",DT=E(").append(kMaskWords[static_cast<int>(field.mask)]).append(")");
  }
  return text;
}

std::string PrintDefinition(const DerivedField& derived) {
  switch (derived.kind) {
    case Kind::kPhonetic:
      return Text(derived.name) + "=PHON(" + Parents(derived) + ")";
    case Kind::kCollation:
      return PrintCollation(derived);
    case Kind::kHyper:
      return Text(derived.name) + LengthAndFormat(derived.length, derived.format) +
             OwnFlags(derived) + (derived.periodic ? ",PE" : "") + "=HYPER(" +
             std::to_string(derived.exit) + "," + Parents(derived) + ")";
    default:
      return PrintSlices(derived);
  }
}

std::string PrintDefinition(const Constraint& constraint) {
  std::string text = Text(constraint.name) + "=REFINT(" + Text(constraint.foreign_key) + "," +
                     std::to_string(constraint.primary_file) + "," + Text(constraint.primary_key);
  text.append("/").append(kDeleteActionWords[static_cast<int>(constraint.on_delete)]);
  text.append(",").append(kUpdateActionWords[static_cast<int>(constraint.on_update)]);
  return text + ")";
}

std::string PrintFdt(const Fdt& fdt) {
  std::string out;
  PrintNamed(fdt.fields, out);
  PrintNamed(fdt.derived, out);
  for (const Constraint& constraint : fdt.constraints) out += PrintDefinition(constraint) + "\n";
  return out;
}

}  // namespace adamini::fdt
