#include "fdt/notation/statement.h"

#include <algorithm>
#include <span>

#include "absl/strings/ascii.h"
#include "fdt/definition/spelling.h"
#include "fdt/notation/text.h"
#include "fdt/response.h"

namespace adamini::fdt {
namespace {

using Kind = DerivedField::Kind;
using Entries = std::span<const std::string_view>;
using text::Unexpected;

// There are no more names than this, so a longer list is refused before it fills memory.
constexpr size_t kMaxDefinitions = 3214;

std::string_view At(Entries entries, size_t i) { return i < entries.size() ? entries[i] : ""; }

absl::Status ReadName(std::string_view entry, FieldName& name) {
  if (entry.size() != 2) return Unexpected(entry, "a name of two characters");
  name = FieldName(entry);
  return absl::OkStatus();
}

template <typename Number>
absl::Status ReadNumber(std::string_view entry, const char* what, Number& number) {
  const std::optional<uint32_t> value = text::AsNumber(entry, static_cast<Number>(~0U));
  if (!value) return Unexpected(entry, what);
  number = static_cast<Number>(*value);
  return absl::OkStatus();
}

absl::Status ReadFormat(std::string_view entry, Format& format) {
  if (entry.size() != 1 || !IsFormatLetter(absl::ascii_toupper(entry[0]))) {
    return Unexpected(entry, "a format: A, B, F, G, P, U or W");
  }
  format = static_cast<Format>(absl::ascii_toupper(entry[0]));
  return absl::OkStatus();
}

bool SetFlag(const std::string& word, FieldOptions& options) {
  const auto option = std::find_if(kOptionWords.begin(), kOptionWords.end(), [&](const auto& o) {
    return o.word == (word == "L4" ? "LB" : word);
  });
  if (option != kOptionWords.end()) options.*option->flag = true;
  return option != kOptionWords.end();
}

// DT=E(mask) and SY=kind.
absl::Status ReadValuedOption(std::string_view key, std::string_view value, Field& field) {
  if (key == "SY") {
    const auto system = FromWord<SystemField>(kSystemWords, value);
    if (!system) return Unexpected(value, "TIME, SESSIONID, OPUSER, SESSIONUSER or JOBNAME");
    field.system = *system;
    return absl::OkStatus();
  }
  const auto edit = text::AsApplication(value);
  const auto mask =
      FromWord<DateTimeMask>(kMaskWords, edit && edit->name == "E" ? edit->arguments : "");
  if (!mask) {
    return Unexpected(value,
                      "E(mask) with DATE, TIME, DATETIME, TIMESTAMP, NATDATE, NATTIME, UNIXTIME "
                      "or XTIMESTAMP");
  }
  field.mask = *mask;
  return absl::OkStatus();
}

absl::Status ReadFieldOption(std::string_view entry, Field& field) {
  const std::string word = text::Upper(entry);
  const std::vector<std::string_view> sides = text::Entries(word, '=');
  if (sides.size() == 2 && (sides[0] == "DT" || sides[0] == "SY")) {
    return ReadValuedOption(sides[0], sides[1], field);
  }
  const auto counted = text::AsApplication(word);
  if (counted && (counted->name == "MU" || counted->name == "PE")) {
    (counted->name == "MU" ? field.options.multiple : field.periodic) = true;
    return ReadNumber(counted->arguments, "a count up to 65535", field.load_count);
  }
  if (word == "PE") field.periodic = true;
  if (word == "PE" || SetFlag(word, field.options)) return absl::OkStatus();
  return Unexpected(entry,
                    "an option: DE, UQ, XI, MU, PE, NU, FI, NC, NN, NV, NB, LA, LB, L4, HF, TR, "
                    "DT=E(mask), TZ, SY=kind or CR");
}

absl::Status ReadField(std::string_view statement, Field& field) {
  const std::vector<std::string_view> entries = text::Entries(statement);
  if (entries.size() < 2) return Unexpected(statement, "level,name,length,format such as 1,AA,8,A");
  RETURN_IF_FAILED(ReadName(entries[1], field.name));
  RETURN_IF_FAILED(ReadNumber(entries[0], "a level from 1 to 7", field.level));
  size_t next = 2;
  if (At(entries, 2).size() == 1 && absl::ascii_isalpha(entries[2][0])) {
    RETURN_IF_FAILED(ReadFormat(entries[next++], field.format));  // no length: variable
  } else if (entries.size() > 2 && (entries[2].empty() || !absl::ascii_isalpha(entries[2][0]))) {
    RETURN_IF_FAILED(ReadNumber(entries[next++], "a length in bytes", field.length));
    RETURN_IF_FAILED(ReadFormat(At(entries, next++), field.format));
  }
  for (; next < entries.size(); ++next) RETURN_IF_FAILED(ReadFieldOption(entries[next], field));
  return absl::OkStatus();
}

// What may stand between the name and the "=" of each kind of derived field.
struct HeadRule {
  Kind kind;
  bool takes_length;
  bool takes_format;
  std::string_view options;
};

constexpr HeadRule kHeadRules[] = {
    {Kind::kSub, false, false, "DE UQ XI"},
    {Kind::kSuper, false, true, "DE UQ XI PF"},
    {Kind::kPhonetic, false, false, "DE"},
    {Kind::kCollation, true, false, "DE UQ XI LA L4 LB HE"},
    {Kind::kHyper, true, true, "DE UQ XI FI MU NU PE"},
};

absl::Status ReadHead(Entries head, DerivedField& derived) {
  const HeadRule& rule = *std::find_if(std::begin(kHeadRules), std::end(kHeadRules),
                                       [&](const HeadRule& r) { return r.kind == derived.kind; });
  const std::vector<std::string_view> allowed = text::Words(rule.options);
  for (std::string_view entry : head) {
    const std::string word = text::Upper(entry);
    if (rule.takes_length && !word.empty() && absl::ascii_isdigit(word[0])) {
      RETURN_IF_FAILED(ReadNumber(entry, "a length in bytes", derived.length));
    } else if (rule.takes_format && word.size() == 1) {
      RETURN_IF_FAILED(ReadFormat(entry, derived.format));
    } else if (std::find(allowed.begin(), allowed.end(), word) == allowed.end()) {
      return Unexpected(entry, "one of the options " + std::string(rule.options));
    } else if (!SetFlag(word, derived.options)) {
      (word == "PF"   ? derived.packed_sign_f
       : word == "HE" ? derived.takes_text
                      : derived.periodic) = true;
    }
  }
  return absl::OkStatus();
}

absl::Status ReadParents(Entries names, DerivedField& derived) {
  for (std::string_view name : names) {
    RETURN_IF_FAILED(ReadName(name, derived.parents.emplace_back().name));
  }
  return absl::OkStatus();
}

absl::Status ReadSlices(Entries slices, DerivedField& derived) {
  derived.kind = slices.size() == 1 ? Kind::kSub : Kind::kSuper;
  for (std::string_view slice : slices) {
    const auto parent = text::AsApplication(slice);
    const std::vector<std::string_view> bounds = text::Entries(parent ? parent->arguments : "");
    const std::string encoding = text::Upper(At(bounds, 2));
    const bool is_utf8 = encoding == "UTF-8" || encoding == "'UTF-8'" || encoding == "4091";
    if (bounds.size() != (is_utf8 ? 3 : 2)) {
      return Unexpected(slice, "parent(from,to); the only encoding of a slice is UTF-8");
    }
    DerivedField::Parent& added = derived.parents.emplace_back();
    RETURN_IF_FAILED(ReadName(parent->name, added.name));
    RETURN_IF_FAILED(ReadNumber(bounds[0], "a byte position", added.from));
    RETURN_IF_FAILED(ReadNumber(bounds[1], "a byte position", added.to));
  }
  return absl::OkStatus();
}

absl::Status ReadDerivation(std::string_view right, DerivedField& derived) {
  const std::vector<std::string_view> parts = text::Entries(right);
  const auto call = text::AsApplication(parts[0]);
  if (!call || parts.size() > 1 || call->name.size() <= 2) return ReadSlices(parts, derived);
  const std::string function = text::Upper(call->name);
  const std::vector<std::string_view> list = text::Entries(call->arguments);
  const Entries arguments = list;
  if (function == "PHON") {
    derived.kind = Kind::kPhonetic;
    return ReadParents(arguments, derived);
  }
  if (function == "HYPER") {
    derived.kind = Kind::kHyper;
    RETURN_IF_FAILED(ReadNumber(arguments[0], "an exit number from 1 to 255", derived.exit));
    return ReadParents(arguments.subspan(1), derived);
  }
  if (function != "COLLATING") {
    return Unexpected(call->name, "a parent's name, PHON, COLLATING, HYPER or REFINT");
  }
  derived.kind = Kind::kCollation;
  for (size_t i = 1; i < arguments.size(); ++i) {
    derived.collation.append(i > 1 ? "," : "").append(arguments[i]);
  }
  return ReadParents(arguments.first(1), derived);
}

absl::Status ReadConstraint(Entries head, std::string_view inside, Constraint& constraint) {
  RETURN_IF_FAILED(ReadName(head[0], constraint.name));
  const std::vector<std::string_view> halves = text::Entries(inside, '/');
  const std::vector<std::string_view> keys = text::Entries(halves[0]);
  if (head.size() != 1 || halves.size() > 2 || keys.size() != 3) {
    return Unexpected(inside, "name=REFINT(foreign key,file,primary key[/action[,action]])");
  }
  RETURN_IF_FAILED(ReadName(keys[0], constraint.foreign_key));
  RETURN_IF_FAILED(ReadNumber(keys[1], "a file number", constraint.primary_file));
  RETURN_IF_FAILED(ReadName(keys[2], constraint.primary_key));
  if (halves.size() == 1) return absl::OkStatus();
  for (std::string_view entry : text::Entries(halves[1])) {
    const auto on_delete = FromWord<ConstraintAction>(kDeleteActionWords, text::Upper(entry));
    const auto on_update = FromWord<ConstraintAction>(kUpdateActionWords, text::Upper(entry));
    if (!on_delete && !on_update) return Unexpected(entry, "DX, DC, DN, UX, UC or UN");
    constraint.on_delete = on_delete.value_or(constraint.on_delete);
    constraint.on_update = on_update.value_or(constraint.on_update);
  }
  return absl::OkStatus();
}

DerivedField& NewDerived(int line, Draft& draft) {
  draft.lines.derived.push_back(line);
  DerivedField& derived = draft.fdt.derived.emplace_back();
  derived.options.descriptor = true;
  return derived;
}

absl::Status AddField(std::string_view statement, int line, Draft& draft) {
  draft.lines.fields.push_back(line);
  Field& field = draft.fdt.fields.emplace_back();
  const absl::Status status = ReadField(statement, field);
  return text::AtLine(line, status, field.name.text());
}

absl::Status AddSpecial(Entries head, std::string_view right, int line, Draft& draft) {
  if (const auto call = text::AsApplication(right); call && text::Upper(call->name) == "REFINT") {
    draft.lines.constraints.push_back(line);
    return ReadConstraint(head, call->arguments, draft.fdt.constraints.emplace_back());
  }
  DerivedField& derived = NewDerived(line, draft);
  RETURN_IF_FAILED(ReadName(head[0], derived.name));
  RETURN_IF_FAILED(ReadDerivation(right, derived));
  return ReadHead(head.subspan(1), derived);
}

// PHONDE='name(parent)'
absl::Status ReadPhoneticCard(std::string_view card, DerivedField& derived) {
  const auto call = text::AsApplication(card);
  if (!call) return Unexpected(card, "name(parent)");
  derived.kind = Kind::kPhonetic;
  RETURN_IF_FAILED(ReadName(call->name, derived.name));
  return ReadParents(text::Entries(call->arguments), derived);
}

// COLDE and HYPDE: 'exit,name,...=parents'
absl::Status ReadExitCard(std::string_view card, Kind kind, DerivedField& derived) {
  const std::vector<std::string_view> sides = text::Entries(card, '=');
  const std::vector<std::string_view> head = text::Entries(sides[0]);
  if (sides.size() != 2 || head.size() < 2) return Unexpected(card, "exit,name,...=parent");
  derived.kind = kind;
  RETURN_IF_FAILED(ReadName(head[1], derived.name));
  RETURN_IF_FAILED(ReadNumber(head[0], "an exit number", derived.exit));
  RETURN_IF_FAILED(ReadHead(Entries(head).subspan(2), derived));
  derived.takes_text = kind == Kind::kCollation;
  return ReadParents(text::Entries(sides[1]), derived);
}

absl::Status CheckRoom(int line, const Fdt& fdt) {
  if (fdt.fields.size() + fdt.derived.size() + fdt.constraints.size() < kMaxDefinitions) {
    return absl::OkStatus();
  }
  return text::AtLine(line, absl::InvalidArgumentError("a file has at most 3214 definitions"));
}

}  // namespace

absl::Status AddStatement(std::string_view statement, int line, Draft& draft) {
  RETURN_IF_FAILED(CheckRoom(line, draft.fdt));
  statement = text::Trim(statement);
  const size_t equals = text::FindOutside(statement, '=');
  if (equals == std::string_view::npos || absl::ascii_isdigit(statement[0])) {
    return AddField(statement, line, draft);
  }
  const std::vector<std::string_view> head = text::Entries(statement.substr(0, equals));
  return text::AtLine(line, AddSpecial(head, text::Trim(statement.substr(equals + 1)), line, draft),
                      head[0].size() == 2 ? head[0] : "");
}

bool IsCardKeyword(std::string_view keyword) {
  constexpr std::string_view kKeywords[] = {"FNDEF", "SUBDE",  "SUPDE", "SUBFN",
                                            "SUPFN", "PHONDE", "COLDE", "HYPDE"};
  return FromWord<int>(kKeywords, text::Upper(keyword)).has_value();
}

absl::Status AddCard(std::string_view keyword, std::string_view card, int line, Draft& draft) {
  RETURN_IF_FAILED(CheckRoom(line, draft.fdt));
  const std::string word = text::Upper(keyword);
  card = text::Trim(card);
  if (word == "FNDEF") return AddField(card, line, draft);
  if (word.starts_with("SU")) {
    const size_t before = draft.fdt.derived.size();
    RETURN_IF_FAILED(AddStatement(card, line, draft));
    if (draft.fdt.derived.size() == before) {
      return text::AtLine(line, Unexpected(card, "name=parent(from,to)"));
    }
    draft.fdt.derived.back().options.descriptor = word.ends_with("DE");
    return absl::OkStatus();
  }
  DerivedField& derived = NewDerived(line, draft);
  const absl::Status status =
      word == "PHONDE"
          ? ReadPhoneticCard(card, derived)
          : ReadExitCard(card, word == "COLDE" ? Kind::kCollation : Kind::kHyper, derived);
  return text::AtLine(line, status, derived.name.text());
}

}  // namespace adamini::fdt
