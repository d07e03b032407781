#include "tools/shell/outcome_text.h"

#include <algorithm>

#include "api/explain/response_text.h"
#include "api/script/writer.h"
#include "nucleus/commands/multifetch.h"
#include "tools/shell/file_views.h"

namespace adamini::tools {
namespace {

using script::Field;
using script::Fields;
using MultifetchEntry = nucleus::Multifetch::Entry;

constexpr std::string_view kReadingCommands[] = {"L1", "L2", "L3", "L4", "L5",
                                                 "L6", "S1", "S2", "S4"};

// The response, and what else the call has set. Passwords and cipher codes are not among these.
Fields Noteworthy(const Fields& sent, const Outcome& outcome) {
  const Fields& result = outcome.result;
  const bool failed = result.Number(Field::kRsp) != 0;
  Fields shown;
  const auto take = [&](Field field) { shown.all()[field] = result.all().at(field); };
  take(Field::kRsp);
  if (failed && result.Number(Field::kSub) != 0) take(Field::kSub);
  if (failed && !nucleus::IsBlank(result.Bytes(Field::kErrorField))) take(Field::kErrorField);
  if (failed) return shown;
  for (const Field field : {Field::kIsn, Field::kIsl, Field::kIsq}) {
    if (result.Number(field) != 0) take(field);
  }
  for (const Field field : {Field::kCid, Field::kRb, Field::kIb, Field::kMb}) {
    const std::string_view bytes = result.Bytes(field);
    const bool unset = field == Field::kCid ? nucleus::IsBlank(bytes) : bytes.empty();
    if (!unset && bytes != sent.Bytes(field)) take(field);
  }
  return shown;
}

std::vector<storage::Isn> IsnsRead(const Fields& sent, const Fields& result) {
  const std::string_view command = sent.Bytes(Field::kCmd), option = sent.Bytes(Field::kOp1);
  if (std::ranges::count(kReadingCommands, command) == 0) return {};
  if (command[0] == 'S' || (option != "M" && option != "O")) {
    return {static_cast<storage::Isn>(result.Number(Field::kIsn))};
  }
  std::string_view table = result.Bytes(result.Has(Field::kMb) ? Field::kMb : Field::kIb);
  if (table.size() < sizeof(uint32_t)) return {};
  auto count = storage::Load<uint32_t>(table.data());
  std::vector<storage::Isn> isns;
  for (table.remove_prefix(sizeof count); count-- > 0 && table.size() >= sizeof(MultifetchEntry);
       table.remove_prefix(sizeof(MultifetchEntry))) {
    const auto entry = storage::Load<MultifetchEntry>(table.data());
    if (entry.response == 0) isns.push_back(entry.isn);
  }
  return isns;
}

// The fields are taken from the stored records: a record buffer alone does not say where they are.
std::string DecodeRecords(const Fields& sent, const std::vector<storage::Isn>& isns,
                          const nucleus::LoadedFile* file) {
  if (file == nullptr || file->schema->lock.has_value()) return "";
  std::vector<std::string_view> segments;
  for (const script::Value& value : sent.Get(Field::kFb)) segments.push_back(value.bytes);
  std::shared_ptr<const fdt::CompiledFormat> format;
  if (!fdt::CompiledFormat::Compile(file->schema->fdt(), segments, {}, &format).ok() ||
      format->selects_nothing()) {
    return "";
  }
  std::string out;
  for (const storage::Isn isn : isns) out += ShowFields(*file, isn, format.get()).value_or("");
  return out;
}

}  // namespace

std::string DescribeOutcome(const Fields& sent, const Outcome& outcome, ShellDatabase& database) {
  const std::string line = "->" + script::WriteFields(Noteworthy(sent, outcome)) + "\n";
  if (const auto response = static_cast<int>(outcome.result.Number(Field::kRsp)); response != 0) {
    const std::string& why = outcome.explanation;
    return line + (why.empty() ? std::string(api::ResponseText(response)) : why) + "\n";
  }
  if (sent.Number(Field::kDbid) != database.dbid()) return line;
  const auto decode = [&](nucleus::Administration& administration) {
    return DecodeRecords(sent, IsnsRead(sent, outcome.result),
                         administration.files().Find(sent.Number(Field::kFile)));
  };
  return line + database.Look(decode).value_or("");
}

}  // namespace adamini::tools
