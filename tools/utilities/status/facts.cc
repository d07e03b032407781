#include "tools/utilities/status/facts.h"

#include "absl/strings/str_replace.h"
#include "fdt/notation/fdt_text.h"
#include "fdt/notation/text.h"
#include "storage/log/log_file.h"
#include "tools/utilities/frame/database.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {
namespace {

using nucleus::LoadedFile;

Fact Count(std::string_view key, uint64_t number) { return {key, number}; }

struct Space {
  uint64_t data = 0;
  uint64_t addresses = 0;
  uint64_t index = 0;
  uint64_t large_object_bytes = 0;

  Space& Add(const storage::File& file) {
    data += file.data().state().block_count;
    addresses += file.address_converter().BlockCount();
    for (const storage::InvertedList& list : file.lists()) index += list.state().block_count;
    large_object_bytes += file.large_objects().state().bytes;
    return *this;
  }

  Facts AsFacts() const {
    return {Count("data_storage_blocks", data), Count("address_converter_blocks", addresses),
            Count("index_blocks", index), Count("large_object_bytes", large_object_bytes)};
  }
};

Facts OptionsOf(const LoadedFile& file) {
  const fdt::FileOptions& options = file.schema->options();
  return {Count("min_isn", options.min_isn),
          Count("max_isn", options.max_isn),
          {"user_isns", options.user_isn},
          {"isn_reuse", options.reuse_isn},
          {"space_reuse", options.reuse_space},
          {"program_refresh", options.program_refresh},
          {"extended_counts", options.extended_counts},
          {"spanned_records", options.spanned},
          {"ciphered", file.schema->lock.has_value()},
          Count("data_padding_percent", options.data_padding),
          Count("access_level", options.access_level),
          Count("update_level", options.update_level)};
}

std::vector<Facts> FieldsOf(const fdt::Fdt& fdt) {
  std::vector<Facts> fields;
  const auto add = [&](const auto& entry, const std::vector<std::string>& long_names) {
    fields.push_back({{"name", Text(entry.name.text())},
                      {"definition", fdt::PrintDefinition(entry)},
                      {"long_name", long_names.empty() ? "" : long_names.front()}});
  };
  for (const fdt::Field& field : fdt.fields) add(field, field.long_names);
  for (const fdt::DerivedField& derived : fdt.derived) add(derived, derived.long_names);
  for (const fdt::Constraint& constraint : fdt.constraints) add(constraint, {});
  return fields;
}

FileFacts FactsOf(const LoadedFile& file, bool with_fields) {
  FileFacts facts{.summary = {Count("file", storage::Number(file.number)),
                              {"name", file.schema->options().name},
                              Count("records", file.stored->record_count()),
                              Count("top_isn", file.stored->top_isn()),
                              {"defined", TimeText(file.schema->changed_at)}},
                  .options = OptionsOf(file),
                  .space = Space().Add(*file.stored).AsFacts()};
  if (with_fields) facts.fields = FieldsOf(file.schema->fdt());
  for (const fdt::Descriptor& descriptor : file.schema->descriptors.indexed()) {
    const storage::InvertedList::State& list = file.ListOf(descriptor).state();
    facts.descriptors.push_back({{"descriptor", Text(descriptor.name.text())},
                                 {"unique", descriptor.unique},
                                 Count("entries", list.entry_count),
                                 Count("blocks", list.block_count)});
  }
  return facts;
}

std::vector<Facts> CheckpointsOf(const storage::Store& store, const Statement& statement) {
  const auto within = [&](uint64_t number, std::string_view from, std::string_view to) {
    return number >= statement.Number(from) && number <= statement.Number(to, UINT64_MAX);
  };
  std::vector<Facts> checkpoints;
  for (const storage::Checkpoint& checkpoint : store.checkpoint_file().checkpoints()) {
    const std::string time = TimeText(checkpoint.time);
    const uint64_t date =
        std::strtoull(absl::StrReplaceAll(time, {{"-", ""}}).c_str(), nullptr, 10);
    if (!within(date, "FROMDATE", "TODATE") ||
        !within(checkpoint.log_number, "FROMSESSION", "TOSESSION"))
      continue;
    checkpoints.push_back(
        {{"name", std::string(checkpoint.name.begin(), checkpoint.name.end())},
         {"time", time},
         Count("plog", checkpoint.log_number),
         Count("block", checkpoint.entry_number),
         {"user", Text(fdt::text::Trim({checkpoint.etid.data(), checkpoint.etid.size()}))},
         {"description", checkpoint.description}});
  }
  return checkpoints;
}

}  // namespace

absl::StatusOr<DatabaseFacts> GatherFacts(nucleus::Administration& admin,
                                          const Statement& statement) {
  const storage::Store& store = admin.store();
  DatabaseFacts facts;
  facts.general = {Count("storage_version", storage::kFormatVersion),
                   {"created", TimeText(store.general().created)},
                   Count("files_loaded", admin.files().all().size()),
                   Count("highest_file_number", nucleus::kHighestFileNumber),
                   Count("current_plog", store.general().log_number),
                   {"plogs_kept", store.general().keep_logs},
                   Count("block_size", storage::kBlockSize)};
  Space space;
  for (const auto& [number, file] : admin.files().all()) space.Add(*file.stored);
  facts.space = space.AsFacts();
  if (!statement.Has("NOFILE")) {
    ASSIGN_OR_FAIL(const auto files, SelectFiles(admin, statement));
    for (const LoadedFile* file : files)
      facts.files.push_back(FactsOf(*file, !statement.Has("NOFDT")));
  }
  if (statement.Has("CPLIST")) facts.checkpoints = CheckpointsOf(store, statement);
  return facts;
}

}  // namespace adamini::tools
