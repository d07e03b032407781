#include "tools/utilities/audit/selector.h"

#include "fdt/notation/text.h"
#include "fdt/record/large_objects.h"
#include "tools/utilities/frame/failure.h"
#include "tools/utilities/sequential/big_endian.h"

namespace adamini::tools {
namespace {

using storage::LogEntry;

std::string_view ImageOf(const Event& event) { return event.image == event.before ? "BI" : "AI"; }

std::string Heading(const Event& event) {
  const LogEntry::Header& header = event.logged->entry.header;
  const std::string_view user = fdt::text::Trim(storage::BytesOf(header.etid));
  const std::string place = Text("SNR=", event.logged->log_number, " BLOCK=", header.number, " ",
                                 TimeText(header.time), user.empty() ? "" : " USERID=", user);
  if (event.change == nullptr)
    return Text(header.kind == LogEntry::Kind::kCommit ? "ET " : "C5 ", place);
  const std::string_view change = event.before == nullptr  ? "NEW"
                                  : event.after == nullptr ? "DELETED"
                                                           : "UPDATED";
  return Text(ImageOf(event), " ", change, " FNR=", storage::Number(event.change->file),
              " ISN=", event.change->isn, " ", place);
}

// Time (8), log number (4), block (8), ETID (8), session ID (28).
std::string LogInfo(const LoggedEntry& logged) {
  const LogEntry::Header& header = logged.entry.header;
  std::string info;
  AppendBigEndian(info, header.time, sizeof header.time);
  AppendBigEndian(info, logged.log_number, sizeof logged.log_number);
  AppendBigEndian(info, header.number, sizeof header.number);
  return Text(info, storage::BytesOf(header.etid), storage::BytesOf(header.session));
}

}  // namespace

absl::Status Selector::CreateOutputs() {
  for (const std::string& name : selection_.outputs) {
    ASSIGN_OR_FAIL(outputs_[name].file, job_.CreateRecords(name));
  }
  return {};
}

absl::Status Selector::Take(const LoggedEntry& logged) {
  const LogEntry& entry = logged.entry;
  if (entry.header.kind == LogEntry::Kind::kUserData) return Offer(Request::kUserData, {&logged});
  if (entry.header.kind == LogEntry::Kind::kCommit) {
    for (const storage::Change& change : storage::ParseChanges(entry.changes)) {
      RETURN_IF_FAILED(TakeChange(logged, change));
    }
    return Offer(Request::kTransactionEnds, {&logged});
  }
  if (const auto file = files_.find(storage::Number(entry.header.file)); file != files_.end()) {
    file->second.ForgetObjects();
    job_.report().Line(Text(
        "NOTE: file ", file->first, " changed without record images at block ", logged.number(),
        ": ", entry.header.kind == LogEntry::Kind::kRefresh ? "refresh" : entry.data));
  }
  return {};
}

absl::Status Selector::TakeChange(const LoggedEntry& logged, const storage::Change& change) {
  const auto file = files_.find(storage::Number(change.file));
  if (file == files_.end()) return {};
  RETURN_IF_FAILED(file->second.Take(change));
  const fdt::Record* before = file->second.before();
  const fdt::Record* after = file->second.after();
  if (before != nullptr) {
    RETURN_IF_FAILED(Offer(after != nullptr ? Request::kBeforeUpdate : Request::kDeleted,
                           {&logged, &change, before, before, after}));
  }
  if (after == nullptr) return {};
  return Offer(before != nullptr ? Request::kAfterUpdate : Request::kAdded,
               {&logged, &change, after, before, after});
}

absl::Status Selector::Offer(Request::Wanted kind, const Event& event) {
  const int64_t time = event.logged->entry.header.time;
  const uint32_t file = event.change == nullptr ? 0 : storage::Number(event.change->file);
  for (const Request& request : selection_.requests) {
    if ((request.wanted & kind) == 0 || request.file != file) continue;
    if (time < request.from || time > request.until || !request.condition.Holds(event)) continue;
    ++selected_;
    RETURN_IF_FAILED(Perform(request.actions, event));
  }
  return {};
}

absl::Status Selector::Perform(const std::vector<Action>& actions, const Event& event) {
  for (const Action& action : actions) {
    switch (action.kind) {
      case Action::Kind::kDisplay:
        Show(action, event);
        break;
      case Action::Kind::kOutput:
        RETURN_IF_FAILED(Write(action, event));
        break;
      case Action::Kind::kSkip:
        for (uint32_t line = 0; line < action.lines; ++line) job_.report().Line();
        break;
      case Action::Kind::kIf:
        RETURN_IF_FAILED(
            Perform(action.condition.Holds(event) ? action.then : action.otherwise, event));
        break;
    }
  }
  return {};
}

void Selector::Show(const Action& action, const Event& event) {
  if (action.header) job_.report().Line(Heading(event));
  std::string buffer;
  for (const Item& item : action.items) {
    for (const ItemValue& value : ValuesOf(item, event, buffer)) {
      job_.report().Line(Text("    ", value.label, " = ", Display(item, value.value)));
    }
  }
}

// "BI" or "AI", zero (2), file (2), the length from here on (2), ISN (4), any LogInfo, the fields.
absl::Status Selector::Write(const Action& action, const Event& event) {
  const storage::Change& change = *event.change;
  if (!builders_.contains(change.file)) {
    const RecordImages& images = files_.at(storage::Number(change.file));
    const uint32_t count_size = images.options().extended_counts ? 2 : 1;
    builders_.try_emplace(change.file, StandardLayout(images.fdt(), {.count_size = count_size}),
                          Architecture());
  }
  std::string data;
  AppendBigEndian(data, change.isn, sizeof change.isn);
  if (action.log_info) data += LogInfo(*event.logged);
  const Rejection rejection = builders_.at(change.file).Build(*event.image, data);
  std::string record(ImageOf(event));
  AppendBigEndian(record, 0, 2);
  AppendBigEndian(record, storage::Number(change.file), 2);
  AppendBigEndian(record, std::min<size_t>(2 + data.size(), UINT16_MAX), 2);
  record += data;

  Output& output = outputs_.at(action.output);
  if (!rejection.ok() || record.size() > output.file->capacity()) {
    job_.Warn(Text(Heading(event), " is not in ", action.output, ": ",
                   rejection.ok() ? "it is too long; state RECFM=VBS" : Describe(rejection)));
    return {};
  }
  std::vector<fdt::ObjectReference> unknown;
  fdt::ListReferences(*event.image, &unknown);
  if (!unknown.empty()) ++incomplete_;
  ++output.records;
  return output.file->Write(record);
}

void Selector::Conclude() {
  job_.report().Line();
  job_.report().Value("Records selected", selected_);
  for (const auto& [name, output] : outputs_)
    job_.report().Value("Records written to " + name, output.records);
  if (incomplete_ == 0) return;
  job_.Warn(
      Text(incomplete_,
           " record(s) were written with an empty value for a long one that is not in this log"));
}

}  // namespace adamini::tools
