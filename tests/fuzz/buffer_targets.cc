#include <map>

#include "api/records/record_reader.h"
#include "fdt/descriptor/key.h"
#include "fdt/format/descriptor_format.h"
#include "fdt/format/format.h"
#include "fdt/record/compression.h"
#include "fdt/search/search.h"
#include "tests/fuzz/seeds.h"

namespace adamini::fuzz {
namespace {

using script::Field;

struct Loaded {
  explicit Loaded(const SampleFile& file) : descriptors(file.fdt) {
    compressed.emplace_back();
    if (file.records.empty()) return;
    const auto reader =
        api::RecordReader::Over(api::TextInput::FromText("records", file.records), file.fdt)
            .value();
    while (reader->Next().value()) fdt::Compress(reader->record(), &compressed.emplace_back());
  }

  fdt::Descriptors descriptors;
  std::vector<std::string> compressed;
};

const Loaded& Load(const SampleFile& file) {
  static std::map<uint16_t, Loaded> files;
  return files.try_emplace(file.number, file).first->second;
}

void Expand(const fdt::CompiledFormat& format, std::string_view compressed, size_t room) {
  std::vector<char> memory(room);
  fdt::OutputBuffer buffer{memory.data(), room};
  fdt::FormatContext context;
  const fdt::Response response = format.Expand(ExactCopy(compressed), {&buffer, 1}, context);
  Require(!response.ok() || buffer.used <= room, "a read reports no more than fits");
}

// File, format buffer, record buffer.
void FormatBuffer(std::string_view input) {
  const SampleFile& file = TakeFile(input);
  const ExactCopy copy(TakePart(input));
  const std::string_view text = copy;
  fdt::DescriptorFormat for_l9;
  static_cast<void>(fdt::CompileDescriptorFormat(file.fdt, text, &for_l9));
  std::shared_ptr<const fdt::CompiledFormat> format;
  if (!fdt::CompiledFormat::Compile(file.fdt, {&text, 1}, {}, &format).ok()) return;
  for (const std::string& compressed : Load(file).compressed) {
    Expand(*format, compressed, input.size());
    Expand(*format, compressed, 512);
  }

  fdt::Record record;
  Require(fdt::Decompress(file.fdt, Load(file).compressed.back(), &record).ok(),
          "a sample is whole");
  fdt::InputBuffer values{input};
  fdt::FormatContext context;
  if (!format->Apply({&values, 1}, fdt::ApplyMode::kUpdate, &record, context).ok()) return;
  std::string compressed;
  fdt::Compress(record, &compressed);
  fdt::Record again;
  Require(fdt::Decompress(file.fdt, compressed, &again).ok() && again == record,
          "what was stored is what is read");
  Expand(*format, compressed, input.size());
  fdt::KeyList keys;
  static_cast<void>(fdt::AllKeys(Load(file).descriptors, record, {}, &keys));
}

struct Files : fdt::SearchFiles {
  fdt::Response Find(uint16_t number, const fdt::Descriptors** descriptors) override {
    const std::string byte = FileByte(number);
    std::string_view input = byte;
    *descriptors = &Load(TakeFile(input)).descriptors;
    return {};
  }
};

void CheckTree(const fdt::SearchNode& node, const fdt::Record& record, uint16_t file) {
  for (const fdt::SearchNode& child : node.children) CheckTree(child, record, file);
  for (const fdt::KeyRange& range : node.ranges) {
    Require(!range.empty(), "no range is empty");
    Require(
        &range == node.ranges.data() || fdt::CompareKeys((&range)[-1].high.key, range.low.key) <= 0,
        "ranges ascend");
  }
  if (node.file != file || node.kind > fdt::SearchNode::Kind::kSqlNull) return;
  fdt::KeyList keys;
  bool matches = false;
  static_cast<void>(fdt::Matches(node, record, {}, &keys, &matches));
}

// File, search buffer, value buffer.
void SearchBuffer(std::string_view input) {
  const SampleFile& file = TakeFile(input);
  const fdt::Descriptors& descriptors = Load(file).descriptors;
  Files others;
  std::shared_ptr<const fdt::CompiledSearch> search;
  const auto compile = [&](std::string_view text) {
    return fdt::CompiledSearch::Compile(file.number, descriptors, ExactCopy(text), {}, &others,
                                        &search)
        .ok();
  };
  if (!compile(TakePart(input))) return;
  Require(compile(search->text()), "the significant bytes alone compile");
  fdt::BoundSearch bound;
  fdt::SequenceRange sequence;
  static_cast<void>(search->BindSequence(input, {}, false, &bound, &sequence));
  if (!search->Bind(input, {}, &bound).ok()) return;
  fdt::Record record;
  Require(fdt::Decompress(file.fdt, Load(file).compressed.back(), &record).ok(),
          "a sample is whole");
  CheckTree(bound.root(), record, file.number);
}

// Everything that a format buffer can name in the file.
std::string WholeRecordFormat(const fdt::Fdt& table) {
  std::string text = "1X";
  for (const fdt::Field& field : table.fields) {
    if (field.is_group()) continue;
    const std::string name = "," + std::string(field.name.text());
    const bool multiple = field.options.multiple;
    if (field.options.nullable) text += name + "S";
    text += name + (field.in_periodic() && multiple   ? "2(N)"
                    : field.in_periodic() || multiple ? "N"
                                                      : "");
  }
  return text + ".";
}

// File, compressed record.
void CompressedRecord(std::string_view input) {
  const SampleFile& file = TakeFile(input);
  const std::string text = WholeRecordFormat(file.fdt);
  const std::string_view segment = text;
  std::shared_ptr<const fdt::CompiledFormat> format;
  Require(fdt::CompiledFormat::Compile(file.fdt, {&segment, 1}, {}, &format).ok(), text);
  Expand(*format, input, 2000);
  std::vector<fdt::RecordPiece> pieces;
  static_cast<void>(fdt::Annotate(file.fdt, input, &pieces));
  fdt::Record record;
  if (!fdt::Decompress(file.fdt, input, &record).ok()) return;
  record.Normalize();
  fdt::KeyList keys;
  static_cast<void>(fdt::AllKeys(Load(file).descriptors, record, {}, &keys));
  std::string compressed;
  fdt::Compress(record, &compressed);
}

Seeds CompressedSeeds() {
  Seeds seeds;
  for (const SampleFile& file : SampleFiles()) {
    for (const std::string& record : Load(file).compressed)
      seeds.push_back(FileByte(file.number) + record);
  }
  return seeds;
}

const Target kFormat("format_buffers", FormatBuffer,
                     [] { return BuffersOfCalls(Field::kFb, Field::kRb); });
const Target kSearch("search_buffers", SearchBuffer,
                     [] { return BuffersOfCalls(Field::kSb, Field::kVb); });
const Target kCompressed("compressed_records", CompressedRecord, CompressedSeeds);

}  // namespace
}  // namespace adamini::fuzz
