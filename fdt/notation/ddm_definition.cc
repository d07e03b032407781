#include <algorithm>
#include <utility>

#include "absl/strings/match.h"
#include "fdt/definition/rules.h"
#include "fdt/notation/ddm.h"
#include "fdt/notation/fdt_text.h"
#include "fdt/notation/statement.h"
#include "fdt/response.h"
#include "fdt/value/value.h"

namespace adamini::fdt {
namespace {

using Kind = DerivedField::Kind;

struct NaturalFormat {
  char letter;
  Format format;
  uint32_t length = 0;  // where the letter implies it
  DateTimeMask mask = DateTimeMask::kNone;
};

constexpr NaturalFormat kNaturalFormats[] = {
    {'A', Format::kAlpha},
    {'U', Format::kWide},
    {'B', Format::kBinary},
    {'I', Format::kFixed},
    {'F', Format::kFloat},
    {'N', Format::kUnpacked},
    {'P', Format::kPacked},
    {'D', Format::kPacked, 4, DateTimeMask::kNatDate},
    {'T', Format::kPacked, 7, DateTimeMask::kNatTime},
    {'L', Format::kBinary, 1},
};

bool IsOneOf(char letter, std::string_view letters) { return letters.find(letter) != letters.npos; }

bool IsDerived(const DdmRow& row) {
  if (row.type == 'G' || (row.type == 'P' && row.length == 0)) return false;
  return IsOneOf(row.descriptor, "SPHC") || (row.descriptor != ' ' && !row.sources.empty());
}

// Natural's own views of a field: its length, null indicator or count.
bool IsIndicator(const DdmRow& row) {
  const std::string start = text::Upper(row.name.substr(0, 2));
  return start == "L@" || start == "N@" || start == "C*";
}

// Returns whether Natural's length had to be interpreted.
bool SetLength(const DdmRow& row, const NaturalFormat& natural, Field& field) {
  FieldOptions& options = field.options;
  field.length = natural.length != 0 ? natural.length : row.length;
  if (natural.length == 0 && IsDecimal(field.format)) {
    const uint32_t digits = row.length + row.decimals;
    field.decimals = row.decimals;
    field.length = field.format == Format::kPacked && digits > 0 ? digits / 2 + 1 : digits;
  }
  const bool stated = options.is_long();
  const bool binary = field.format == Format::kBinary;
  if (!IsText(field.format) && !binary) return false;
  if (!stated && !row.dynamic && field.length <= (binary ? kMaxBinaryLength : kMaxAlphaLength)) {
    return field.format == Format::kWide;
  }
  if (!stated) {
    (row.dynamic || field.length > kMaxLongAlphaLength ? options.large_object
                                                       : options.long_alpha) = true;
  }
  if (binary) {
    field.format = Format::kAlpha;
    options.keep_blanks = options.no_conversion = true;
  }
  field.length = 0;
  return !stated || binary;
}

class Translator {
 public:
  explicit Translator(const Ddm& ddm) : ddm_(ddm) {}

  absl::StatusOr<ParsedDefinition> Translate() {
    for (const DdmRow& row : ddm_.rows) {
      RETURN_IF_FAILED(text::AtLine(row.line, AddRow(row), row.short_name.text()));
    }
    for (const DdmRow& row : ddm_.rows) {
      const int field = draft_.fdt.FindField(row.short_name);
      if (field != kNoField && text::Upper(row.name).starts_with("N@")) {
        draft_.fdt.fields[field].options.nullable = true;
      }
    }
    DropEmptyGroups();
    absl::StatusOr<Fdt> fdt = BuildFdt(std::move(draft_.fdt), draft_.lines);
    if (!fdt.ok()) return fdt.status();
    for (const DdmRow& row : ddm_.rows) {
      if (IsDerived(row) && row.type != 'C') AddDerived(row, *fdt);
    }
    fdt = BuildFdt(*std::move(fdt), draft_.lines);
    if (!fdt.ok()) return fdt.status();
    notes_.emplace_back(
        "a DDM may leave out fields and options; assumed that the file has just these, in this "
        "order, and that only descriptors marked U or UQ are unique");
    return ParsedDefinition{*std::move(fdt), ddm_.name, ddm_.file, std::move(notes_),
                            std::move(unexplained_)};
  }

 private:
  void Note(int line, FieldName name, const std::string& what) {
    notes_.emplace_back(text::AtLine(line, absl::UnknownError(what), name.text()).message());
  }
  void Note(const DdmRow& row, const std::string& what) { Note(row.line, row.short_name, what); }

  absl::Status AddRow(const DdmRow& row) {
    if (row.type == 'C') {
      Note(row, "the coupling with " + text::Quoted(row.name) + " is left out");
      return absl::OkStatus();
    }
    if (!IsOneOf(row.type, " GMP"))
      return text::Unexpected({&row.type, 1}, "G, M or P in column T");
    if (IsDerived(row) || IsIndicator(row)) return absl::OkStatus();
    Field field;
    field.name = row.short_name;
    field.level = row.level;
    field.long_names = {row.name};
    // Some listings repeat the P on the members of a periodic group.
    field.periodic = row.type == 'P' && row.level == 1;
    if (row.type != 'G' && !field.periodic) RETURN_IF_FAILED(Describe(row, field));
    if (const int same = draft_.fdt.FindField(field.name); same != kNoField) {
      return AddAlias(row, field, draft_.fdt.fields[same]);
    }
    draft_.fdt.fields.push_back(std::move(field));
    draft_.lines.fields.push_back(row.line);
    return absl::OkStatus();
  }

  absl::Status Describe(const DdmRow& row, Field& field) {
    const auto* natural =
        std::find_if(std::begin(kNaturalFormats), std::end(kNaturalFormats),
                     [&](const NaturalFormat& format) { return format.letter == row.format; });
    if (natural == std::end(kNaturalFormats)) {
      return text::Unexpected({&row.format, 1}, "A, B, D, F, I, L, N, P, T or U in column F");
    }
    if (!IsOneOf(row.suppression, " NFMR")) {
      return text::Unexpected({&row.suppression, 1}, "N, F, M or R in column S");
    }
    if (!IsOneOf(row.descriptor, " DUN")) {
      return text::Unexpected({&row.descriptor, 1}, "D, U, S, P, H, C or N in column D");
    }
    field.format = natural->format;
    field.natural_mask = natural->mask;
    FieldOptions& options = field.options = row.options;
    options.multiple = row.type == 'M';
    options.null_suppressed = row.suppression == 'N';
    options.fixed = row.suppression == 'F';
    options.descriptor = IsOneOf(row.descriptor, "DU");
    options.unique = options.descriptor && (options.unique || row.descriptor == 'U');
    const bool sql = IsOneOf(row.suppression, "MR");
    options.not_null |= sql;
    options.nullable |= options.not_null;
    if (SetLength(row, *natural, field) || sql) Note(row, "taken as " + PrintDefinition(field));
    return absl::OkStatus();
  }

  // A DDM may show one field under several names and lengths.
  absl::Status AddAlias(const DdmRow& row, const Field& alias, Field& field) {
    if (alias.is_group() != field.is_group()) {
      return absl::InvalidArgumentError("this name is given to both a group and a field");
    }
    const bool differs = alias.format != field.format || alias.length != field.length;
    if (alias.format == field.format && alias.decimals == field.decimals && field.length != 0 &&
        alias.length > field.length) {
      field.length = alias.length;
    }
    field.options.descriptor |= alias.options.descriptor;
    field.options.unique |= alias.options.unique;
    if (alias.decimals != field.decimals || alias.natural_mask != field.natural_mask) {
      Note(row, "the name " + text::Quoted(row.name) + " is left out: it reads the field's " +
                    "numbers in another way than " + text::Quoted(field.long_names[0]));
      return absl::OkStatus();
    }
    field.long_names.push_back(row.name);
    if (differs) Note(row, "shown in more than one form; taken as " + PrintDefinition(field));
    return absl::OkStatus();
  }

  void DropEmptyGroups() {
    std::vector<Field>& fields = draft_.fdt.fields;
    std::vector<int>& lines = draft_.lines.fields;
    for (auto i = std::ssize(fields); i-- > 0;) {
      const bool has_member = i + 1 < std::ssize(fields) && fields[i + 1].level > fields[i].level;
      if (!fields[i].is_group() || fields[i].periodic || has_member) continue;
      Note(lines[i], fields[i].name, "the group has no members of its own and is left out");
      fields.erase(fields.begin() + i);
      lines.erase(lines.begin() + i);
    }
  }

  // By its long name, or by the name that Natural makes up for field AA: AA-1.
  const Field* FindSource(const Fdt& fdt, const std::string& name) const {
    for (const DdmRow& row : ddm_.rows) {
      if (!absl::EqualsIgnoreCase(row.name, name)) continue;
      if (const int i = fdt.FindField(row.short_name); i != kNoField) return &fdt.fields[i];
    }
    const bool made_up = name.size() == 2 || (name.size() > 3 && name[2] == '-' &&
                                              text::AsNumber(name.substr(3), UINT32_MAX));
    const int field = made_up ? fdt.FindField(FieldName(name)) : kNoField;
    return field == kNoField ? nullptr : &fdt.fields[field];
  }

  // Returns why it cannot be made, or "".
  std::string Derive(const DdmRow& row, const Fdt& fdt, DerivedField& derived) const {
    if (IsOneOf(row.descriptor, "HC")) return "a DDM does not say how its values are computed";
    if (row.sources.empty()) return "no SOURCE FIELD(S) lines say what it is made of";
    derived.kind = row.sources.size() > 1 ? Kind::kSuper : Kind::kSub;
    if (row.descriptor == 'P') derived.kind = Kind::kPhonetic;
    derived.options.descriptor = row.descriptor != 'N';
    derived.options.unique = row.descriptor == 'U' || row.options.unique;
    for (const DdmSource& source : row.sources) {
      const Field* parent = FindSource(fdt, source.name);
      if (parent == nullptr)
        return "its source " + text::Quoted(source.name) + " is not in the DDM";
      DerivedField::Parent& slice = derived.parents.emplace_back();
      slice.name = parent->name;
      if (derived.kind == Kind::kPhonetic) continue;
      slice.from = source.from == 0 ? 1 : source.from;
      slice.to = source.from == 0 ? static_cast<uint16_t>(parent->length) : source.to;
    }
    // The DDM's format is the superdescriptor's own if Adabas allows that; else it is a view of it.
    for (const NaturalFormat& natural : kNaturalFormats) {
      if (natural.letter == row.format) derived.format = natural.format;
    }
    if (CompleteDerived(fdt, derived).empty()) return "";
    derived.format = Format::kNone;
    return CompleteDerived(fdt, derived);
  }

  void LeaveOut(const DdmRow& row, const std::string& problem) {
    const auto same = std::ranges::find(unexplained_, row.short_name, &UnexplainedDescriptor::name);
    if (same != unexplained_.end()) return same->long_names.push_back(row.name);
    Note(row, "descriptor " + text::Quoted(row.name) + " is left out: " + problem);
    const uint32_t bytes = IsOneOf(row.format, "AB") ? row.length : 0;
    unexplained_.push_back({row.short_name, {row.name}, row.descriptor, bytes, notes_.back()});
  }

  void AddDerived(const DdmRow& row, Fdt& fdt) {
    if (const int same = fdt.FindDerived(row.short_name); same != kNoField) {
      fdt.derived[same].long_names.push_back(row.name);
      return;
    }
    DerivedField derived;
    derived.name = row.short_name;
    derived.long_names = {row.name};
    if (const std::string problem = Derive(row, fdt, derived); !problem.empty()) {
      return LeaveOut(row, problem);
    }
    if (derived.length != row.length && derived.kind == Kind::kSuper) {
      Note(row, "its sources do not add up to its length; taken as " + PrintDefinition(derived));
    }
    fdt.derived.push_back(std::move(derived));
    draft_.lines.derived.push_back(row.line);
  }

  const Ddm& ddm_;
  Draft draft_;
  std::vector<std::string> notes_;
  std::vector<UnexplainedDescriptor> unexplained_;
};

}  // namespace

absl::StatusOr<ParsedDefinition> DefinitionOfDdm(const Ddm& ddm) {
  if (ddm.rows.empty()) return absl::InvalidArgumentError("the DDM has no fields");
  return Translator(ddm).Translate();
}

}  // namespace adamini::fdt
