#include "fdt/definition/build.h"

#include <algorithm>
#include <bitset>
#include <optional>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "fdt/definition/rules.h"
#include "fdt/response.h"

namespace adamini::fdt {
namespace {

// What a constraint needs to know of its two keys.
struct Key {
  Format format;
  FieldOptions options;
  bool periodic;
};

std::optional<Key> FindKey(const Fdt& fdt, FieldName name) {
  if (const int i = fdt.FindField(name); i != kNoField) {
    return Key{fdt.fields[i].format, fdt.fields[i].options, fdt.fields[i].in_periodic()};
  }
  if (const int i = fdt.FindDerived(name); i != kNoField) {
    return Key{fdt.derived[i].format, fdt.derived[i].options, fdt.derived[i].periodic};
  }
  return std::nullopt;
}

std::string Text(FieldName name) { return absl::CEscape(std::string(name.text())); }

absl::Status Located(const std::vector<int>& lines, size_t index, FieldName name,
                     const std::string& problem) {
  if (problem.empty()) return absl::OkStatus();
  const std::string line = index < lines.size() ? absl::StrCat("line ", lines[index], ", ") : "";
  return absl::InvalidArgumentError(absl::StrCat(line, "field ", Text(name), ": ", problem));
}

std::string SpellingProblem(FieldName name) {
  const std::string_view text = name.text();
  if (text.empty() || !absl::ascii_isalpha(text[0]) || !absl::ascii_isalnum(text[1])) {
    return "a name is a letter, then a letter or a digit";
  }
  if (text[0] == 'E' && absl::ascii_isdigit(text[1])) return "E0 to E9 are reserved for edit masks";
  return "";
}

template <typename Entry>
absl::Status CheckNames(const std::vector<Entry>& entries, const std::vector<int>& lines,
                        std::bitset<1 << 16>& taken) {
  for (size_t i = 0; i < entries.size(); ++i) {
    const FieldName name = entries[i].name;
    RETURN_IF_FAILED(Located(
        lines, i, name, taken[name.code()] ? "this name is defined twice" : SpellingProblem(name)));
    taken.set(name.code());
  }
  return absl::OkStatus();
}

std::string LevelProblem(const std::vector<Field>& fields, size_t i) {
  const int level = fields[i].level;
  const int deepest =
      i == 0 ? 1 : std::min(kMaxLevel, fields[i - 1].level + (fields[i - 1].is_group() ? 1 : 0));
  if (level < 1 || level > deepest) {
    return absl::StrCat("level ", level, "; expected ", deepest > 1 ? "1 to " : "", deepest,
                        " (a level rises by one, and only after a group)");
  }
  if (fields[i].is_group() && (i + 1 == fields.size() || fields[i + 1].level <= level)) {
    return "a group needs a member on the next level; a field needs a length and a format";
  }
  return "";
}

absl::Status CompleteFields(std::vector<Field>& fields, const std::vector<int>& lines) {
  int group = kNoField;
  for (size_t i = 0; i < fields.size(); ++i) {
    Field& field = fields[i];
    if (field.level == 1) group = kNoField;
    field.periodic_group = group;
    if (field.periodic) group = static_cast<int>(i);
    RETURN_IF_FAILED(Located(lines, i, field.name, FieldProblem(field)));
    RETURN_IF_FAILED(Located(lines, i, field.name, LevelProblem(fields, i)));
    size_t end = i + 1;
    while (field.is_group() && end < fields.size() && fields[end].level > field.level) ++end;
    field.end = static_cast<int>(end);
  }
  return absl::OkStatus();
}

template <typename Entry>
absl::Status CountDescriptors(const std::vector<Entry>& entries, const std::vector<int>& lines,
                              int& count) {
  for (size_t i = 0; i < entries.size(); ++i) {
    if (entries[i].options.descriptor && ++count > kMaxDescriptors) {
      return Located(lines, i, entries[i].name,
                     absl::StrCat("a file has at most ", kMaxDescriptors, " descriptors"));
    }
  }
  return absl::OkStatus();
}

std::string ForeignKeyProblem(const Fdt& fdt, const Constraint& constraint) {
  const std::string subject = "foreign key " + Text(constraint.foreign_key);
  const std::optional<Key> key = FindKey(fdt, constraint.foreign_key);
  if (!key || !key->options.descriptor) return subject + " is not a descriptor of this file";
  if (constraint.primary_file == 0) return "the primary file's number must be 1 to 65535";
  if (!SpellingProblem(constraint.primary_key).empty()) return "the primary key is no field name";
  const bool sets_null = constraint.on_delete == ConstraintAction::kSetNull ||
                         constraint.on_update == ConstraintAction::kSetNull;
  if (sets_null && (!key->options.nullable || key->options.not_null)) {
    return "actions DN and UN need " + subject + " to be NC without NN";
  }
  return "";
}

}  // namespace

absl::StatusOr<Fdt> BuildFdt(Fdt draft, const SourceLines& lines) {
  if (draft.fields.empty()) {
    return absl::InvalidArgumentError("no fields are defined; expected lines such as 1,AA,8,A,DE");
  }
  std::bitset<1 << 16> taken;
  RETURN_IF_FAILED(CheckNames(draft.fields, lines.fields, taken));
  RETURN_IF_FAILED(CheckNames(draft.derived, lines.derived, taken));
  RETURN_IF_FAILED(CheckNames(draft.constraints, lines.constraints, taken));
  RETURN_IF_FAILED(CompleteFields(draft.fields, lines.fields));
  for (size_t i = 0; i < draft.derived.size(); ++i) {
    DerivedField& derived = draft.derived[i];
    RETURN_IF_FAILED(Located(lines.derived, i, derived.name, CompleteDerived(draft, derived)));
  }
  int descriptors = 0;
  RETURN_IF_FAILED(CountDescriptors(draft.fields, lines.fields, descriptors));
  RETURN_IF_FAILED(CountDescriptors(draft.derived, lines.derived, descriptors));
  for (size_t i = 0; i < draft.constraints.size(); ++i) {
    const Constraint& constraint = draft.constraints[i];
    RETURN_IF_FAILED(
        Located(lines.constraints, i, constraint.name, ForeignKeyProblem(draft, constraint)));
  }
  return draft;
}

absl::Status CheckPrimaryKey(const Constraint& constraint, const Fdt& foreign, const Fdt& primary) {
  const auto refuse = [&](const char* problem) {
    return Located({}, 0, constraint.name,
                   absl::StrCat("primary key ", Text(constraint.primary_key), " of file ",
                                constraint.primary_file, " ", problem));
  };
  const std::optional<Key> key = FindKey(primary, constraint.primary_key);
  const std::optional<Key> foreign_key = FindKey(foreign, constraint.foreign_key);
  if (!key || !key->options.unique) return refuse("must be a descriptor with option UQ");
  if (key->periodic || key->options.multiple) return refuse("cannot be MU or in a PE group");
  if (!foreign_key || foreign_key->format != key->format) {
    return refuse("must have the format of the foreign key");
  }
  return absl::OkStatus();
}

}  // namespace adamini::fdt
