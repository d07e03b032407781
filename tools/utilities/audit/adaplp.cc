// ADAPLP: prints the records of a protection log.
#include <algorithm>
#include <map>

#include "absl/strings/escaping.h"
#include "absl/strings/str_format.h"
#include "fdt/notation/text.h"
#include "tools/utilities/audit/item.h"
#include "tools/utilities/frame/database.h"
#include "tools/utilities/frame/utility.h"
#include "tools/utilities/plog/log_sequence.h"
#include "tools/utilities/plog/record_images.h"

namespace adamini::tools {
namespace {

using storage::Change;
using storage::LogEntry;

constexpr size_t kBytesPerLine = 24;
constexpr uint64_t kExplainedLayout = 3;
constexpr std::string_view kChangeWords[] = {"", "add", "update", "delete", "large object"};

// The type under which an entry is listed after its changes.
std::string_view TypeOf(const LogEntry& entry) {
  constexpr std::string_view kTypes[] = {"?", "ET", "C1", "C5", "REFRESH"};
  const auto kind = static_cast<size_t>(entry.header.kind);
  return kind < std::size(kTypes) ? kTypes[kind] : "?";
}

class Printer {
 public:
  // `admin` is null unless values are to be explained.
  Printer(Report& report, const Statement& statement, nucleus::Administration* admin)
      : report_(report), statement_(statement), admin_(admin) {
    report_.Row(widths_, {"PLOG", "BLOCK", "TIME", "TYPE", "FILE", "ISN", "USER", "CONTENT"});
  }

  absl::Status Print(const LoggedEntry& logged) {
    const uint64_t skipped = statement_.Number("SKIPRABN");
    if (++blocks_ <= skipped || blocks_ - skipped > statement_.Number("NUMRABN", UINT64_MAX))
      return {};
    logged_ = &logged;
    const LogEntry& entry = logged.entry;
    if (entry.header.kind == LogEntry::Kind::kCommit) {
      for (const Change& change : storage::ParseChanges(entry.changes))
        RETURN_IF_FAILED(PrintChange(change));
    }
    if (Row(TypeOf(entry), entry.header.file, 0, Summary(entry)) &&
        entry.header.kind != LogEntry::Kind::kCheckpoint) {
      Dump("data", entry.data);
    }
    return {};
  }

  void Conclude() {
    report_.Line();
    report_.Value("Blocks read", blocks_);
    report_.Value("Records listed", listed_);
  }

 private:
  static std::string Summary(const LogEntry& entry) {
    const LogEntry::Header& header = entry.header;
    if (header.kind == LogEntry::Kind::kCheckpoint)
      return Text(NameText(header.name), " ", entry.data);
    const std::string data =
        entry.data.empty() ? "" : Text(entry.data.size(), " bytes of user data");
    if (header.kind != LogEntry::Kind::kCommit) return data;
    return Text("transaction ", header.transaction,
                header.closes_session != 0 ? ", session closed" : "", data.empty() ? "" : ", ",
                data);
  }

  absl::Status PrintChange(const Change& change) {
    const bool shown =
        Row("DATA", change.file, change.isn,
            Text(kChangeWords[static_cast<size_t>(change.kind)], ", ", change.before.size(),
                 " bytes before, ", change.after.size(), " after"));
    if (shown) {
      Dump("before", change.before);
      Dump("after", change.after);
      if (admin_ != nullptr) RETURN_IF_FAILED(Explain(change));
    }
    for (std::string_view rest = change.index_changes; !rest.empty();) {
      const storage::IndexChange index = storage::TakeIndexChange(rest);
      const fdt::FieldName name(static_cast<char>(index.descriptor >> 8),
                                static_cast<char>(index.descriptor));
      if (Row("ASSO", change.file, change.isn,
              Text(index.added ? "insert " : "remove ", name.text()))) {
        Dump("key", index.value);
      }
    }
    return {};
  }

  absl::Status Explain(const Change& change) {
    if (!images_.contains(change.file)) {
      ASSIGN_OR_FAIL(const nucleus::LoadedFile* file,
                     OpenFile(*admin_, storage::Number(change.file), Access::kRead, statement_));
      const auto images = RecordImages::Open(file->schema, statement_.String("CODE"));
      RETURN_IF_FAILED(Within(Text("file ", storage::Number(change.file)), images.status()));
      images_.emplace(change.file, *images);
    }
    RecordImages& images = images_.at(change.file);
    RETURN_IF_FAILED(images.Take(change));
    for (const fdt::Record* record : {images.before(), images.after()}) {
      if (record == nullptr) continue;
      for (const Item& item : AllFields(images.fdt())) {
        for (const ItemValue& value : FieldValues(item, *record)) {
          if (value.value.empty()) continue;
          report_.Line(Text(record == images.before() ? "    before " : "    after  ", value.label,
                            " = ", Display(item, value.value)));
        }
      }
    }
    return {};
  }

  // Lists a record if the filters let it pass.
  bool Row(std::string_view type, storage::FileNumber file, uint32_t isn,
           const std::string& content) {
    if (type_ != "ALL" && type_ != type) return false;
    if (!statement_.Selects("FILE", storage::Number(file)) || !statement_.Selects("ISN", isn))
      return false;
    const LogEntry::Header& header = logged_->entry.header;
    report_.Row(
        widths_,
        {Text(logged_->log_number), Text(header.number), TimeText(header.time), Text(type),
         file == storage::FileNumber() ? "" : Text(storage::Number(file)),
         isn == 0 ? "" : Text(isn), std::string(header.etid.begin(), header.etid.end()), content});
    ++listed_;
    return true;
  }

  void Dump(std::string label, std::string_view bytes) {
    if (!statement_.Has("PRINT")) return;
    for (size_t offset = 0; offset < bytes.size(); offset += kBytesPerLine) {
      std::string text(bytes.substr(offset, kBytesPerLine));
      const std::string hex = absl::BytesToHexString(text);
      std::ranges::replace_if(
          text, [](unsigned char byte) { return byte < ' ' || byte > '~'; }, '.');
      report_.Line(absl::StrFormat("    %-6s %04x  %-*s  *%s*", std::exchange(label, ""), offset,
                                   2 * kBytesPerLine, hex, text));
    }
  }

  const std::vector<int> widths_ = {-4, -8, 19, 7, -5, -10, 8};
  Report& report_;
  const Statement& statement_;
  const std::string type_ = statement_.String("TYPE", "ALL");
  nucleus::Administration* admin_;
  std::map<storage::FileNumber, RecordImages> images_;
  const LoggedEntry* logged_ = nullptr;
  uint64_t blocks_ = 0;
  uint64_t listed_ = 0;
};

absl::Status PrintLog(Job& job, const Statement& statement, nucleus::Administration* admin) {
  std::vector<DataSet> parts = {{.dd = "--db", .path = job.location()}};
  if (statement.function() == "SPLOGPRI") {
    ASSIGN_OR_FAIL(parts, job.dds().Input("PLOG"));
  } else if (!storage::Store::IsDatabase(job.location())) {
    return Failure("PLOGPRI prints the logs of a database directory; add --db DIRECTORY");
  }
  ASSIGN_OR_FAIL(const LogSequence log, LogSequence::Open(parts));
  Printer printer(job.report(), statement, admin);
  RETURN_IF_FAILED(log.ForEach([&](const LoggedEntry& logged) { return printer.Print(logged); }));
  printer.Conclude();
  return {};
}

absl::Status Run(Job& job, const Statement& statement) {
  if (statement.Number("LAYOUT") != kExplainedLayout) return PrintLog(job, statement, nullptr);
  if (job.location().empty())
    return Failure("LAYOUT=3 needs the field definitions; add --db LOCATION");
  return ReadDatabase(job, [&](auto& admin) { return PrintLog(job, statement, &admin); });
}

Utility Describe() {
  using namespace keyword;
  const std::vector<Keyword> keywords = {Choice("TYPE", "ALL|DATA|ASSO|ET|C1|C5|REFRESH"),
                                         Files(),
                                         Numbers("ISN", 1),
                                         Flag("PRINT"),
                                         Number("LAYOUT", 1, kExplainedLayout),
                                         Number("SKIPRABN"),
                                         Number("NUMRABN"),
                                         Secret("PASSWORD"),
                                         Secret("CODE")};
  return {.name = "ADAPLP",
          .summary = "Print the records of a protection log",
          .example = "adamini adaplp --dd PLOG=db/plog.0002 'SPLOGPRI TYPE=DATA,FILE=11,PRINT'",
          .functions = {{.name = "SPLOGPRI", .keywords = keywords, .implied = true},
                        {.name = "PLOGPRI", .keywords = keywords}},
          .run = Run};
}

const Registration kRegistration(UtilityCommand<Describe>());

}  // namespace
}  // namespace adamini::tools
