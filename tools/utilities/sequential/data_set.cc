#include "tools/utilities/sequential/data_set.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "tools/utilities/frame/card_items.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {
namespace {

struct FormatRow {
  std::string_view name;
  RecordFormat format;
  LengthPrefix prefix;
};

constexpr FormatRow kFormats[] = {
    {"F", RecordFormat::kF},
    {"FB", RecordFormat::kFb},
    {"V", RecordFormat::kV},
    {"VB", RecordFormat::kVb},
    {"VBS", RecordFormat::kVbs},
    {"U", RecordFormat::kU},
    {"ELENGTH_PREFIX", RecordFormat::kExclusive2, {2, false}},
    {"E4LENGTH_PREFIX", RecordFormat::kExclusive4, {4, false}},
    {"ILENGTH_PREFIX", RecordFormat::kInclusive2, {2, true}},
    {"I4LENGTH_PREFIX", RecordFormat::kInclusive4, {4, true}},
};

struct DeviceRow {
  std::string_view name;
  uint32_t block_size;
};

constexpr DeviceRow kDevices[] = {
    {"TAPE", 32760}, {"FBA", 32760},  {"3330", 13030}, {"3340", 8368},
    {"3350", 19069}, {"3375", 17600}, {"3380", 23476}, {"3390", 27998},
};

// BS2000's default for disk, (STD,16), is a little more than a BDW can describe.
constexpr uint32_t kMaxStatedSize = 32768;

absl::Status SetSize(std::string_view name, const std::string& value, uint32_t& size) {
  if (absl::SimpleAtoi(value, &size) && size >= 1 && size <= kMaxStatedSize) return {};
  return Failure(name, "=", value, " is not a number from 1 to ", kMaxStatedSize);
}

absl::Status SetAttribute(std::string_view text, DataSet& data_set) {
  const std::pair<std::string, std::string> pair =
      absl::StrSplit(absl::AsciiStrToUpper(std::string(text)), absl::MaxSplits('=', 1));
  const auto& [name, value] = pair;
  if (name == "LRECL") return SetSize(name, value, data_set.record_length);
  if (name == "BLKSIZE") return SetSize(name, value, data_set.block_size);
  if (name == "RECFM") {
    ASSIGN_OR_FAIL(data_set.format, ParseRecordFormat(value));
    return {};
  }
  if (name == "UNIT") {
    data_set.unit = value;
    return DeviceBlockSize(value).status();
  }
  if (name != "BDW") {
    return Failure("unknown attribute ", name, "; there are RECFM, LRECL, BLKSIZE, BDW and UNIT");
  }
  if (value != "YES" && value != "NO") return Failure("BDW=", value, " is neither YES nor NO");
  data_set.block_words = value == "YES";
  return {};
}

// Where the path ends: at the first comma that a word and "=" follow.
size_t EndOfBarePath(std::string_view text) {
  for (size_t comma = text.find(','); comma != text.npos; comma = text.find(',', comma + 1)) {
    size_t end = comma + 1;
    while (end < text.size() && absl::ascii_isalpha(text[end])) ++end;
    if (end > comma + 1 && text.substr(end).starts_with('=')) return comma;
  }
  return text.size();
}

// Removes the path from the front of `text`.
absl::StatusOr<std::string> TakePath(std::string_view& text) {
  if (text.starts_with('\'')) return TakeQuoted(text);
  const std::string path(text.substr(0, EndOfBarePath(text)));
  text.remove_prefix(path.size());
  return path == "DUMMY" ? "/dev/null" : path;
}

absl::Status ParsePathAndAttributes(std::string_view text, DataSet& data_set) {
  ASSIGN_OR_FAIL(data_set.path, TakePath(text));
  if (data_set.path.empty()) return Failure("the path is empty");
  const std::vector<std::string> attributes =
      absl::StrSplit(std::string(text), ',', absl::SkipEmpty());
  for (const std::string& attribute : attributes) {
    RETURN_IF_FAILED(SetAttribute(attribute, data_set));
  }
  return {};
}

}  // namespace

std::string_view NameOf(RecordFormat format) {
  const auto* row = std::ranges::find(kFormats, format, &FormatRow::format);
  return row == std::end(kFormats) ? "" : row->name;
}

absl::StatusOr<RecordFormat> ParseRecordFormat(std::string_view name) {
  const auto* row = std::ranges::find(kFormats, name, &FormatRow::name);
  if (row != std::end(kFormats)) return row->format;
  return Failure("unknown RECFM=", name, "; there are ", NamesOf(kFormats));
}

LengthPrefix PrefixOf(RecordFormat format) {
  const auto* row = std::ranges::find(kFormats, format, &FormatRow::format);
  return row == std::end(kFormats) ? LengthPrefix() : row->prefix;
}

bool IsFixed(RecordFormat format) {
  return format == RecordFormat::kF || format == RecordFormat::kFb;
}

bool IsVariable(RecordFormat format) {
  return format == RecordFormat::kV || format == RecordFormat::kVb || format == RecordFormat::kVbs;
}

std::string DataSet::Label() const { return Text(dd, " (", path, ")"); }

absl::StatusOr<DataSet> ParseDdStatement(std::string_view text) {
  const size_t equals = text.find('=');
  if (equals == 0 || equals == text.npos) {
    return Failure("--dd ", text, ": expected NAME=PATH[,RECFM=..,LRECL=..,BLKSIZE=..]");
  }
  DataSet data_set;
  data_set.dd = absl::AsciiStrToUpper(std::string(text.substr(0, equals)));
  RETURN_IF_FAILED(
      Within("--dd " + data_set.dd, ParsePathAndAttributes(text.substr(equals + 1), data_set)));
  return data_set;
}

std::string DdStatement(std::string_view name, std::string_view path) {
  const bool bare = EndOfBarePath(path) == path.size() && !path.starts_with('\'');
  if (bare && path != "DUMMY") return Text(name, "=", path);
  return Text(name, "='", absl::StrReplaceAll(std::string(path), {{"'", "''"}}), "'");
}

absl::StatusOr<uint32_t> DeviceBlockSize(std::string_view unit) {
  const auto* row = std::ranges::find(kDevices, unit, &DeviceRow::name);
  if (row != std::end(kDevices)) return row->block_size;
  return Failure("unknown device type ", unit, "; there are ", NamesOf(kDevices));
}

absl::StatusOr<DataSet> CompleteAttributes(DataSet data_set, uint32_t default_block_size) {
  if (data_set.format == RecordFormat::kUnstated) data_set.format = RecordFormat::kVb;
  const RecordFormat format = data_set.format;
  if (data_set.block_words == true && !IsVariable(format) && format != RecordFormat::kU) {
    return Failure(data_set.Label(), ": RECFM=", NameOf(format), " has no BDWs");
  }
  if (PrefixOf(format).size > 0) return data_set;

  uint32_t& block = data_set.block_size;
  uint32_t& record = data_set.record_length;
  block = std::min(block == 0 ? default_block_size : block, kMaxBlockSize);
  if (record == 0 && IsFixed(format)) {
    return Failure(data_set.Label(), ": RECFM=", NameOf(format), " needs LRECL");
  }
  const uint32_t overhead = IsVariable(format) ? kDescriptorWord : 0;
  if (record == 0) record = block - std::min(block, overhead);
  if (record <= overhead || block <= 2 * overhead) {
    return Failure(data_set.Label(), ": LRECL=", record, " and BLKSIZE=", block,
                   " leave no room for data behind the descriptor words");
  }
  if (format != RecordFormat::kF && format != RecordFormat::kVbs && record + overhead > block) {
    return Failure(data_set.Label(), ": RECFM=", NameOf(format), " with LRECL=", record,
                   " needs a BLKSIZE of at least ", record + overhead, ", not ", block);
  }
  if (format == RecordFormat::kFb) block = block / record * record;
  if (format == RecordFormat::kF || format == RecordFormat::kU || format == RecordFormat::kV) {
    block = record + overhead;
  }
  return data_set;
}

}  // namespace adamini::tools
