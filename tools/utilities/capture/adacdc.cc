// ADACDC: the net change of each record, from the protection log.
#include <algorithm>

#include "fdt/record/compression.h"
#include "fdt/record/large_objects.h"
#include "tools/utilities/capture/change_writer.h"
#include "tools/utilities/frame/database.h"
#include "tools/utilities/frame/utility.h"

namespace adamini::tools {
namespace {

using nucleus::LoadedFile;

// One record, a LogPosition. The log has no open transactions, so that is all there is to carry.
constexpr ContainerFormat kTransactionFormat{"CDCTX", 1, "an earlier run's CDCTXO"};

// Where the run before this one ended, if it is to be continued.
absl::StatusOr<std::optional<LogPosition>> ReadStart(const Job& job, const Statement& statement) {
  if (statement.Has("RESETTXF")) return std::nullopt;
  if (!job.dds().Has("CDCTXI")) {
    if (!job.dds().Has("CDCTXO")) return std::nullopt;
    return Failure("give the last run's CDCTXO as CDCTXI, or say RESETTXF for a first run");
  }
  ASSIGN_OR_FAIL(const auto parts, job.OpenContainers("CDCTXI", kTransactionFormat));
  ContainerReader& in = *parts.front();
  if (in.Next()) return storage::ByteReader(in.record(), "CDCTXI").Read<LogPosition>();
  RETURN_IF_FAILED(in.status());
  return in.Damaged("it is empty");
}

absl::StatusOr<Extract> ExtractChanges(Job& job, const Statement& statement) {
  ASSIGN_OR_FAIL(const std::optional<LogPosition> start, ReadStart(job, statement));
  ASSIGN_OR_FAIL(const std::vector<DataSet> parts, job.dds().Input("SIIN"));
  ASSIGN_OR_FAIL(const LogSequence logs, LogSequence::Open(parts));
  Extract extract{start.value_or(LogPosition{logs.identity()})};
  if (start && !logs.empty() && logs.identity() != start->identity) {
    return Failure("the logs belong to another database than CDCTXI, or to a restored one; copy ",
                   "the data afresh and say RESETTXF");
  }
  if (start && logs.entries().first > start->entry + 1) {
    return Failure("there is a gap: the last run ended with block ", start->entry,
                   ", and the logs begin with block ", logs.entries().first);
  }
  RETURN_IF_FAILED(logs.ForEach([&](const LoggedEntry& logged) {
    if (logged.number() <= extract.end.entry) return absl::OkStatus();
    extract.Fold(logged, statement);
    extract.end.entry = logged.number();
    return absl::OkStatus();
  }));
  job.report().Value("Read through block", extract.end.entry);
  return extract;
}

// False unless the pieces cover the whole object.
bool Assemble(const RecordImage& image, fdt::ObjectReference object, std::string& bytes) {
  const auto found = image.objects.find(object.id);
  if (found == image.objects.end()) return false;
  std::vector<std::pair<uint64_t, uint64_t>> covered;
  for (const auto& [offset, piece] : found->second) {
    if (offset >= object.length) continue;
    covered.emplace_back(offset, offset + piece.copy(&bytes[offset], object.length - offset));
  }
  std::ranges::sort(covered);
  uint64_t known = 0;
  for (const auto& [first, end] : covered) {
    if (first <= known) known = std::max(known, end);
  }
  return known == object.length;
}

class Decompression {
 public:
  Decompression(Job& job, const Statement& statement, nucleus::Administration& admin,
                const Extract& extract)
      : job_(job), statement_(statement), admin_(admin), extract_(extract) {}

  absl::Status Run() {
    const storage::Store& store = admin_.store();
    const uint64_t identity = extract_.end.identity;
    if (store.general().identity != identity && PositionOf(store).identity != identity &&
        identity != 0) {
      job_.report().Line("The logs are another database's; --db only gives the field definitions.");
    }
    current_ = store.general().identity == identity &&
               LastEffectiveEntry(store) <= extract_.end.entry &&
               store.general().last_entry >= extract_.end.entry;
    ASSIGN_OR_FAIL(writer_, ChangeWriter::Create(job_, statement_));
    for (const FileEvent& event : extract_.events) RETURN_IF_FAILED(WriteEvent(event));
    for (const auto& [key, net] : extract_.records) {
      if (statement_.Selects("FILE", Number(key.first))) RETURN_IF_FAILED(WriteNet(key, net));
    }
    job_.report().Value("Records added", counts_[ChangeType::kAdded]);
    job_.report().Value("Records updated", counts_[ChangeType::kUpdated]);
    job_.report().Value("Records deleted", counts_[ChangeType::kDeleted]);
    if (incomplete_ > 0) {
      job_.Warn(Text(incomplete_, " records have a large object that the logs do not hold whole, ",
                     "and that the database may have changed since; it is marked as unknown"));
    }
    return {};
  }

 private:
  absl::Status WriteEvent(const FileEvent& event) {
    if (Number(event.file) != 0 && !statement_.Selects("FILE", Number(event.file))) return {};
    if (event.type == ChangeType::kUtility) {
      job_.Warn(Text("the log does not hold what ", event.description, " changed in block ",
                     event.origin.entry));
    }
    return writer_->Write(
        {event.type, event.file, 0, event.origin, nullptr, {}, event.description});
  }

  absl::Status WriteNet(std::pair<storage::FileNumber, storage::Isn> key, const NetChange& net) {
    const bool deletes = net.deleted && (!net.present || statement_.Has("ISN"));
    if (deletes)
      RETURN_IF_FAILED(Write({ChangeType::kDeleted, key.first, key.second}, *net.deleted));
    if (!net.present) return {};
    const ChangeType type = net.existed && !deletes ? ChangeType::kUpdated : ChangeType::kAdded;
    return Write({type, key.first, key.second}, *net.present);
  }

  absl::Status Write(CapturedChange change, const RecordImage& image) {
    if (file_ == nullptr || file_->number != change.file) {
      ASSIGN_OR_FAIL(file_, OpenFile(admin_, Number(change.file), Access::kRead, statement_));
      ASSIGN_OR_FAIL(cipher_, nucleus::UnlockFile(*file_, statement_.String("CODE")));
    }
    std::string plain = image.stored;
    if (cipher_) cipher_->Decipher(image.stored, &plain);
    if (!fdt::Decompress(file_->schema->fdt(), plain, &record_).ok()) {
      return Failure("block ", image.origin.entry, ": ISN ", change.isn, " does not fit the ",
                     "definition that file ", Number(change.file), " has now");
    }
    FillLargeObjects(image, change);
    change.origin = image.origin;
    change.record = &record_;
    ++counts_[change.type];
    incomplete_ += !change.unknown.empty() && change.type != ChangeType::kDeleted;
    return writer_->Write(change);
  }

  void FillLargeObjects(const RecordImage& image, CapturedChange& change) {
    const std::vector<fdt::Field>& fields = record_.fdt().fields;
    for (int field = 0; field < std::ssize(fields); ++field) {
      if (fields[field].is_group()) continue;
      bool known = true;
      for (uint32_t occurrence = 1; occurrence <= record_.Occurrences(field); ++occurrence) {
        for (uint32_t index = 1; index <= record_.Count(field, occurrence); ++index) {
          const fdt::Value value = record_.Get(field, occurrence, index);
          if (!value.is_reference()) continue;
          const std::optional<std::string> bytes = LargeObject(image, value.reference());
          record_.Set(field, occurrence, index, bytes.value_or(""));
          known &= bytes.has_value();
        }
      }
      if (!known) change.unknown.push_back(fields[field].name);
    }
  }

  std::optional<std::string> LargeObject(const RecordImage& image, fdt::ObjectReference object) {
    std::string bytes(object.length, '\0');
    if (!Assemble(image, object, bytes) &&
        !(current_ && file_->stored->large_objects().Read(object.id, 0, bytes) == bytes.size())) {
      return std::nullopt;
    }
    if (cipher_) cipher_->Transform(object.id, 0, bytes);
    return bytes;
  }

  Job& job_;
  const Statement& statement_;
  nucleus::Administration& admin_;
  const Extract& extract_;
  bool current_ = false;  // the database is as the logs left it
  std::unique_ptr<ChangeWriter> writer_;
  const LoadedFile* file_ = nullptr;
  std::optional<nucleus::Cipher> cipher_;
  fdt::Record record_;
  std::map<ChangeType, uint64_t> counts_;
  uint64_t incomplete_ = 0;
};

absl::Status Run(Job& job, const Statement& statement) {
  const std::string phase = statement.String("PHASE", "BOTH");
  ASSIGN_OR_FAIL(const Extract extract,
                 phase == "2" ? Extract::Read(job) : ExtractChanges(job, statement));
  if (phase == "1" || (phase == "BOTH" && job.dds().Has("CDCEXT"))) {
    RETURN_IF_FAILED(extract.Write(job));
  }
  if (phase != "1") {
    RETURN_IF_FAILED(ReadDatabase(job, [&](nucleus::Administration& admin) {
      return Decompression(job, statement, admin, extract).Run();
    }));
  }
  if (phase == "2" || !job.dds().Has("CDCTXO")) return {};
  // It is the last to get its name, so that no later run goes on from changes that were lost.
  ASSIGN_OR_FAIL(ContainerWriter* const out, job.CreateContainer("CDCTXO", kTransactionFormat));
  return out->Write(storage::BytesOf(extract.end));
}

Utility Describe() {
  using namespace keyword;
  std::vector<Keyword> keywords = Architecture::Keywords();
  keywords.insert(
      keywords.begin(),
      {Files(), Choice("PHASE", "1|2|BOTH"), Flag("RESETTXF"), Flag("ISN"), Flag("IGNORESPANNED"),
       keyword::Number("MUPECOUNT", 1, 2), Secret("PASSWORD"), Secret("CODE")});
  return {
      .name = "ADACDC",
      .summary = "Write the net change of each record in protection logs",
      .example = "adamini adacdc --db data --dd SIIN=monday.log --dd CDCJSON=changes.jsonl FILE=11",
      .functions = {{.name = "CAPTURE", .keywords = keywords, .implied = true}},
      .run = Run,
  };
}

const Registration kRegistration(UtilityCommand<Describe>());

}  // namespace
}  // namespace adamini::tools
