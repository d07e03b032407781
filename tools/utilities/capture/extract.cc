#include "tools/utilities/capture/extract.h"

#include "tools/utilities/frame/failure.h"

namespace adamini::tools {
namespace {

using storage::ByteReader;
using storage::ByteWriter;
using storage::Change;
using storage::FileNumber;
using storage::LogEntry;

// The first record has the end position and the events, and each other one a NetChange.
constexpr ContainerFormat kExtractFormat{"CDCEXT", 1, "the output of ADACDC PHASE=1"};

// A command writes its large objects before or after its record, so they wait for the commit.
using Pieces = std::map<std::pair<FileNumber, storage::Isn>, decltype(RecordImage::objects)>;

void FoldRecord(const Change& change, const ChangeOrigin& origin, NetChange& net) {
  if (change.kind != Change::Kind::kDelete) {
    if (!net.present) net.present.emplace();
    net.present->origin = origin;
    net.present->stored = change.after;
    return;
  }
  if (net.existed && !net.deleted) net.deleted = RecordImage{origin, std::string(change.before)};
  net.present.reset();
}

void WriteOrigin(const ChangeOrigin& origin, ByteWriter& writer) {
  writer.Write(origin.entry);
  writer.Write(origin.time);
  writer.Write(origin.session);
}

ChangeOrigin ReadOrigin(ByteReader& reader) {
  return {reader.Read<uint64_t>(), reader.Read<int64_t>(), reader.Read<storage::SessionId>()};
}

void WriteImage(const std::optional<RecordImage>& image, ByteWriter& writer) {
  writer.Write<uint8_t>(image.has_value());
  if (!image) return;
  WriteOrigin(image->origin, writer);
  writer.WriteString(image->stored);
  for (const auto& [id, pieces] : image->objects) {
    for (const RecordImage::Piece& piece : pieces) {
      writer.Write(id);
      writer.Write(piece.offset);
      writer.WriteString(piece.bytes);
    }
  }
  writer.Write<uint64_t>(0);
}

std::optional<RecordImage> ReadImage(ByteReader& reader) {
  if (reader.Read<uint8_t>() == 0) return std::nullopt;
  RecordImage image{ReadOrigin(reader), std::string(reader.ReadString())};
  while (const auto id = reader.Read<uint64_t>()) {
    image.objects[id].push_back({reader.Read<uint32_t>(), std::string(reader.ReadString())});
  }
  return image;
}

}  // namespace

void Extract::Fold(const LoggedEntry& logged, const Statement& statement) {
  const LogEntry::Header& header = logged.entry.header;
  const ChangeOrigin origin{header.number, header.time, header.session};
  const auto wanted = [&](FileNumber file) { return statement.Selects("FILE", Number(file)); };
  if (header.kind == LogEntry::Kind::kRefresh && wanted(header.file)) {
    records.erase(records.lower_bound({header.file, 0}),
                  records.upper_bound({header.file, UINT32_MAX}));
    events.push_back({ChangeType::kRefreshed, header.file, origin});
  }
  if (header.kind == LogEntry::Kind::kCheckpoint && NameText(header.name) == kUtilityCheckpoint &&
      (Number(header.file) == 0 || wanted(header.file))) {
    events.push_back({ChangeType::kUtility, header.file, origin, std::string(logged.entry.data)});
  }

  Pieces written;
  for (const Change& change : logged.Changes()) {
    if (!wanted(change.file)) continue;
    if (change.kind == Change::Kind::kLargeObject) {
      auto& pieces = written[{change.file, change.isn}][change.place_or_object];
      pieces.push_back({change.offset, std::string(change.after)});
      continue;
    }
    const NetChange first{.existed = change.kind != Change::Kind::kAdd};
    FoldRecord(change, origin, records.try_emplace({change.file, change.isn}, first).first->second);
  }
  for (auto& [key, objects] : written) {
    NetChange& net = records[key];
    if (!net.present) continue;
    for (auto& [id, pieces] : objects) {
      std::vector<RecordImage::Piece>& all = net.present->objects[id];
      all.insert(all.end(), std::move_iterator(pieces.begin()), std::move_iterator(pieces.end()));
      if (all.back().offset == 0 && all.back().bytes.empty()) net.present->objects.erase(id);
    }
  }
}

absl::Status Extract::Write(Job& job) const {
  ASSIGN_OR_FAIL(ContainerWriter* const out, job.CreateContainer("CDCEXT", kExtractFormat));
  ByteWriter first;
  first.Write(end);
  for (const FileEvent& event : events) {
    first.Write(event.type);
    first.Write(event.file);
    WriteOrigin(event.origin, first);
    first.WriteString(event.description);
  }
  RETURN_IF_FAILED(out->Write(first.Take()));
  for (const auto& [key, net] : records) {
    ByteWriter writer;
    writer.Write(key.first);
    writer.Write(key.second);
    writer.Write<uint8_t>(net.existed);
    WriteImage(net.deleted, writer);
    WriteImage(net.present, writer);
    RETURN_IF_FAILED(out->Write(writer.Take()));
  }
  return {};
}

absl::StatusOr<Extract> Extract::Read(const Job& job) {
  ASSIGN_OR_FAIL(const auto parts, job.OpenContainers("CDCEXT", kExtractFormat));
  ContainerReader& in = *parts.front();
  Extract extract;
  if (in.Next()) {
    ByteReader reader(in.record(), "CDCEXT");
    extract.end = reader.Read<LogPosition>();
    while (!reader.rest().empty()) {
      extract.events.push_back({reader.Read<ChangeType>(), reader.Read<FileNumber>(),
                                ReadOrigin(reader), std::string(reader.ReadString())});
    }
  }
  while (in.Next()) {
    ByteReader reader(in.record(), "CDCEXT");
    NetChange& net = extract.records[{reader.Read<FileNumber>(), reader.Read<storage::Isn>()}];
    net = {reader.Read<uint8_t>() != 0, ReadImage(reader), ReadImage(reader)};
  }
  RETURN_IF_FAILED(in.status());
  return extract;
}

}  // namespace adamini::tools
