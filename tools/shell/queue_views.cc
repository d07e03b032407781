#include "tools/shell/queue_views.h"

#include <map>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/time/time.h"
#include "fdt/value/value.h"
#include "nucleus/words.h"
#include "tools/shell/table.h"

namespace adamini::tools {
namespace {

using absl::StrCat;
using nucleus::User;
using storage::Number;

// Each is indexed by the value of its enum.
constexpr const char* kUserTypes[] = {"access only", "ET", "exclusive", "exclusive, ET"};
constexpr const char* kFileUses[] = {"ACC", "UPD", "EXU", "EXF"};
constexpr const char* kSequenceKinds[] = {"physical read", "logical read", "value read"};

std::string Printable(std::span<const char> bytes) {
  return absl::CHexEscape(std::string(fdt::ShortenText({bytes.data(), bytes.size()})));
}

// The user name in the Adabas ID, which is what a call script calls the user.
std::string NameOf(const User& user) {
  constexpr size_t kOffset = 8, kLength = 8;
  const std::string name = Printable(std::span(user.session).subspan(kOffset, kLength));
  return name.empty() ? "-" : name;
}

std::string FileList(const User& user) {
  return absl::StrJoin(user.files, ",", [](std::string* out, const nucleus::ListedFile& listed) {
    absl::StrAppend(out, kFileUses[static_cast<int>(listed.use)], "=", Number(listed.file));
  });
}

void AddCommandId(const User& user, nucleus::CommandId id, const nucleus::CommandIdEntry& entry,
                  std::vector<Row>& rows) {
  const auto add = [&](uint32_t file, const char* kind, std::string detail) {
    rows.push_back({NameOf(user), nucleus::Words(id), StrCat(file), kind, std::move(detail)});
  };
  if (const nucleus::ReadSequence* sequence = entry.sequence.get()) {
    add(sequence->file, kSequenceKinds[static_cast<int>(sequence->kind)],
        sequence->kind == nucleus::ReadSequence::Kind::kPhysical
            ? StrCat("in block ", storage::DataStorage::RabnOf(sequence->position.place))
            : "by " + Printable(sequence->descriptor.text()));
  }
  if (const nucleus::IsnList* list = entry.list.get()) {
    add(Number(list->file), list->saved ? "saved ISN list" : "ISN list",
        StrCat(list->next, " of ", list->isns.size(), " delivered"));
  }
  if (const nucleus::StoredFormat& format = entry.format; format.is_live()) {
    add(format.file, "format",
        Printable(format.record_format ? absl::StrJoin(format.record_format->texts(), " ")
                                       : format.descriptor_text));
  }
}

}  // namespace

std::string ShowUsers(const nucleus::SharedState& shared) {
  std::vector<Row> rows = {{"USER", "ETID", "TYPE", "FILES", "HOLDS", "UPDATES", "WAITS FOR"}};
  for (const auto& [key, user] : shared.users.all()) {
    const nucleus::RecordId awaited = user->awaited;
    rows.push_back(
        {NameOf(*user), Printable(user->etid), kUserTypes[static_cast<int>(user->type)],
         FileList(*user), StrCat(user->held.size()),
         user->transaction.changes.size() > 0 ? "open" : "none",
         awaited.isn == 0 ? "" : StrCat("file ", Number(awaited.file), " ISN ", awaited.isn)});
  }
  return Tabulate(rows);
}

std::string ShowHolds(const nucleus::SharedState& shared) {
  std::map<std::pair<int, storage::Isn>, const nucleus::HoldQueue::Entry*> sorted;
  for (const auto& [record, entry] : shared.holds.entries()) {
    sorted[{Number(record.file), record.isn}] = &entry;
  }
  std::vector<Row> rows = {{"FILE", "ISN", "USER", "MODE", "STATE"}};
  for (const auto& [record, entry] : sorted) {
    const std::string file = StrCat(record.first), isn = StrCat(record.second);
    for (const nucleus::Hold& hold : entry->holds) {
      rows.push_back(
          {file, isn, NameOf(*hold.user), hold.exclusive != 0 ? "exclusive" : "shared",
           StrCat("held by ", Printable(hold.command), hold.updated != 0 ? ", updated" : "")});
    }
    for (const nucleus::HoldQueue::Waiter& waiter : entry->waiters) {
      rows.push_back(
          {file, isn, NameOf(*waiter.user), waiter.exclusive ? "exclusive" : "shared", "waits"});
    }
  }
  return Tabulate(rows);
}

std::string ShowCommandIds(const nucleus::SharedState& shared) {
  std::vector<Row> rows = {{"USER", "CID", "FILE", "KIND", "DETAIL"}};
  for (const auto& [key, user] : shared.users.all()) {
    std::map<nucleus::CommandId, const nucleus::CommandIdEntry*> sorted;
    for (const auto& [id, entry] : user->command_ids.entries()) sorted[id] = entry.get();
    for (const auto& [id, entry] : sorted) AddCommandId(*user, id, *entry, rows);
  }
  return Tabulate(rows);
}

std::string ShowCheckpoints(const nucleus::SharedState& shared) {
  std::vector<Row> rows = {{"NAME", "TIME (UTC)", "LOG", "ETID", "DESCRIPTION"}};
  for (const storage::Checkpoint& checkpoint : shared.store->checkpoint_file().checkpoints()) {
    const absl::Time time = absl::FromUnixMicros(checkpoint.time);
    rows.push_back({Printable(checkpoint.name),
                    absl::FormatTime("%F %T", time, absl::UTCTimeZone()),
                    StrCat(checkpoint.log_number), Printable(checkpoint.etid),
                    Printable(checkpoint.description)});
  }
  return Tabulate(rows);
}

}  // namespace adamini::tools
