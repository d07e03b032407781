#include "fdt/definition/stored_definition.h"

#include <type_traits>
#include <utility>

#include "fdt/definition/build.h"
#include "fdt/definition/spelling.h"

namespace adamini::fdt {
namespace {

constexpr std::string_view kMagic = "FDT";
constexpr uint8_t kVersion = 1;
// No list of a valid definition is longer, even if each row of a DDM names the same field. It
// bounds the memory that damaged bytes can ask for.
constexpr uint32_t kLongestList = 10000;

// Writer and Reader offer the same two steps, so that one Transfer per type states the layout.
struct Writer {
  void Number(uint32_t& number, uint32_t /*highest*/) {
    uint32_t rest = number;
    for (; rest >= 0x80; rest >>= 7) bytes += static_cast<char>(rest | 0x80);
    bytes += static_cast<char>(rest);
  }
  void Text(std::string& text) {
    auto size = static_cast<uint32_t>(text.size());
    Number(size, UINT32_MAX);
    bytes += text;
  }

  std::string bytes;
};

// After the first fault everything reads as zero.
struct Reader {
  void Number(uint32_t& number, uint32_t highest) {
    uint64_t value = 0;
    bool more = true;
    for (int shift = 0; more && shift < 35 && !rest.empty(); shift += 7) {
      value |= static_cast<uint64_t>(rest.front() & 0x7F) << shift;
      more = (rest.front() & 0x80) != 0;
      rest.remove_prefix(1);
    }
    damaged |= more || value > highest;
    number = damaged ? 0 : static_cast<uint32_t>(value);
  }
  void Text(std::string& text) {
    uint32_t size = 0;
    Number(size, UINT32_MAX);
    damaged |= size > rest.size();
    text = rest.substr(0, size);
    rest.remove_prefix(text.size());
  }

  std::string_view rest;
  bool damaged = false;
};

template <typename T>
constexpr uint32_t kHighest = static_cast<uint32_t>(static_cast<T>(std::is_enum_v<T> ? 0x7F : ~0U));
template <>
constexpr uint32_t kHighest<DateTimeMask> = kMaskWords.size() - 1;
template <>
constexpr uint32_t kHighest<SystemField> = kSystemWords.size() - 1;
template <>
constexpr uint32_t kHighest<ConstraintAction> = kDeleteActionWords.size() - 1;

template <typename Io>
class Layout {
 public:
  explicit Layout(Io& io) : io_(io) {}

  void Transfer(FileDefinition& d) {
    FileOptions& o = d.options;
    Each(d.fdt.fields, d.fdt.derived, d.fdt.constraints);
    Each(o.name, o.min_isn, o.max_isn, o.reuse_isn, o.reuse_space, o.program_refresh, o.user_isn,
         o.extended_counts, o.spanned, o.data_padding, o.system_values, o.access_level,
         o.update_level, o.adam_key);
  }

 private:
  template <typename... Members>
  void Each(Members&... members) {
    (Transfer(members), ...);
  }

  void Transfer(Field& f) {
    Each(f.name, f.level, f.format, f.length, f.periodic, f.options, f.mask, f.system, f.load_count,
         f.long_names, f.decimals, f.natural_mask);
  }
  void Transfer(DerivedField& d) {
    Each(d.name, d.kind, d.parents, d.format, d.length, d.options, d.periodic, d.packed_sign_f,
         d.takes_text, d.exit, d.collation, d.long_names);
  }
  void Transfer(DerivedField::Parent& p) { Each(p.name, p.from, p.to); }
  void Transfer(Constraint& c) {
    Each(c.name, c.foreign_key, c.primary_file, c.primary_key, c.on_delete, c.on_update);
  }

  void Transfer(FieldOptions& options) {
    uint32_t bits = 0;
    for (size_t i = 0; i < kOptionWords.size(); ++i) bits |= options.*kOptionWords[i].flag << i;
    io_.Number(bits, (1U << kOptionWords.size()) - 1);
    for (size_t i = 0; i < kOptionWords.size(); ++i) options.*kOptionWords[i].flag = bits >> i & 1;
  }
  void Transfer(FieldName& name) {
    uint16_t code = name.code();
    Transfer(code);
    name = FieldName(static_cast<char>(code >> 8), static_cast<char>(code));
  }
  void Transfer(std::string& text) { io_.Text(text); }

  template <typename T>
  void Transfer(std::vector<T>& list) {
    auto size = static_cast<uint32_t>(list.size());
    io_.Number(size, kLongestList);
    list.resize(size);
    for (T& item : list) Transfer(item);
  }
  template <typename T>
  requires std::is_scalar_v<T>
  void Transfer(T& value) {
    auto number = static_cast<uint32_t>(value);
    io_.Number(number, kHighest<T>);
    value = static_cast<T>(number);
  }

  Io& io_;
};

}  // namespace

std::string EncodeDefinition(const FileDefinition& definition) {
  Writer writer{std::string(kMagic) + static_cast<char>(kVersion)};
  FileDefinition copy = definition;
  Layout<Writer>(writer).Transfer(copy);
  return std::move(writer.bytes);
}

absl::StatusOr<FileDefinition> DecodeDefinition(std::string_view bytes) {
  const std::string damaged = "the stored file definition is damaged";
  if (bytes.size() <= kMagic.size() || !bytes.starts_with(kMagic)) {
    return absl::DataLossError(damaged);
  }
  if (const auto version = static_cast<uint8_t>(bytes[kMagic.size()]); version > kVersion) {
    return absl::FailedPreconditionError("the file definition has format version " +
                                         std::to_string(version) + ", which needs a newer adamini");
  }
  Reader reader{bytes.substr(kMagic.size() + 1)};
  FileDefinition definition;
  Layout<Reader>(reader).Transfer(definition);
  if (reader.damaged || !reader.rest.empty()) return absl::DataLossError(damaged);
  absl::StatusOr<Fdt> fdt = BuildFdt(std::move(definition.fdt));
  if (!fdt.ok()) return absl::DataLossError(damaged + ": " + std::string(fdt.status().message()));
  definition.fdt = *std::move(fdt);
  return definition;
}

}  // namespace adamini::fdt
