#include "tools/utilities/save/save_chain.h"

#include <utility>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "storage/log/log_file.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {
namespace {

absl::StatusOr<std::string_view> NextRecord(ContainerReader& reader, SaveRecord kind) {
  const bool found = reader.Next();
  RETURN_IF_FAILED(reader.status());
  if (found && reader.record().starts_with(static_cast<char>(kind)))
    return reader.record().substr(1);
  return reader.Damaged("its label or catalog is missing");
}

absl::StatusOr<SaveLabel> ReadLabel(ContainerReader& reader) {
  reader.Rewind(Direction::kBackward);
  ASSIGN_OR_FAIL(const std::string_view bytes, NextRecord(reader, SaveRecord::kLabel));
  const auto label = storage::ByteReader(bytes, reader.data_set().path.c_str()).Read<SaveLabel>();
  storage::CheckFormatVersion(label.storage_version, reader.data_set().path);
  return label;
}

absl::Status ForEachIn(ContainerReader& reader, BlockVisitor visit) {
  reader.Rewind();
  while (reader.Next()) {
    storage::ByteReader record(reader.record(), reader.data_set().path.c_str());
    const auto kind = record.Read<SaveRecord>();
    if (kind != SaveRecord::kBlock && kind != SaveRecord::kErased) continue;
    RETURN_IF_FAILED(
        visit({{record.Read<storage::SpaceId>(), record.Read<uint64_t>()}, record.rest()}));
  }
  return reader.status();
}

}  // namespace

absl::StatusOr<SaveChain> SaveChain::Open(const Job& job, const std::vector<std::string>& first) {
  SaveChain chain;
  RETURN_IF_FAILED(chain.Add(job, first));
  for (uint32_t delta = 1; delta <= kMaxDrives; ++delta) {
    RETURN_IF_FAILED(chain.Add(job, {Text("DEL", delta)}));
  }
  if (chain.saves_.empty()) return Failure("there is no save; add --dd ", first.front(), "=PATH");
  RETURN_IF_FAILED(chain.CheckLinks());
  chain.label_ = chain.saves_.back().label;
  chain.label_.first_delta = chain.saves_.front().label.first_delta;
  // The log between an online delta's checkpoints is not needed: it only brings later work.
  if (chain.label_.last_delta > 0) chain.label_.end_entry = 0;
  return chain;
}

absl::Status SaveChain::Add(const Job& job, const std::vector<std::string>& dds) {
  Save save;
  for (const std::string& dd : dds) {
    if (!job.dds().Has(dd)) continue;
    ASSIGN_OR_FAIL(auto readers, job.OpenContainers(dd, kSaveFormat));
    for (auto& reader : readers) save.parts.push_back(std::move(reader));
  }
  if (save.parts.empty()) return {};
  for (size_t i = 0; i < save.parts.size(); ++i) {
    ContainerReader& reader = *save.parts[i];
    ASSIGN_OR_FAIL(const SaveLabel label, ReadLabel(reader));
    const std::string place = reader.data_set().Label();
    if (i == 0) save.label = label;
    if (label.id != save.label.id) {
      return Failure(place, " is not of the same save as ", save.parts[0]->data_set().Label());
    }
    if (label.part != i + 1 || label.parts != save.parts.size()) {
      return Failure(place, " is part ", label.part, " of ", label.parts, ", but is given as part ",
                     i + 1, " of ", save.parts.size());
    }
    if (i > 0) continue;
    ASSIGN_OR_FAIL(const std::string_view catalog, NextRecord(reader, SaveRecord::kCatalog));
    save.catalog = storage::Catalog::Decode(catalog);
  }
  saves_.push_back(std::move(save));
  return {};
}

absl::Status SaveChain::CheckLinks() const {
  for (size_t i = 1; i < saves_.size(); ++i) {
    const SaveLabel& before = saves_[i - 1].label;
    const SaveLabel& label = saves_[i].label;
    const std::string place = saves_[i].parts[0]->data_set().Label();
    if (!label.is_delta()) return Failure(place, " is a full save, not a delta");
    if (label.chain != before.chain) return Failure(place, " builds on another full save");
    if (label.first_delta > before.last_delta + 1 || label.last_delta <= before.last_delta) {
      return Failure(place, " ends with delta ", label.last_delta, ", but delta ",
                     before.last_delta + 1, " must come next");
    }
  }
  return {};
}

std::string SaveChain::pattern() const {
  std::string letters;
  for (const Save& save : saves_) letters += save.label.is_delta() ? 'D' : 'F';
  return letters;
}

absl::Status SaveChain::CheckPattern(const Statement& statement) const {
  const std::string stated = absl::AsciiStrToUpper(statement.String("PATTERN", pattern()));
  if (stated == pattern()) return {};
  return Failure("PATTERN=", stated, ", but the saves given are ", pattern());
}

absl::Status SaveChain::ForEach(BlockVisitor visit) const {
  absl::flat_hash_set<storage::BlockKey> newer;
  uint64_t content = 0;
  for (size_t i = saves_.size(); i-- > 0;) {
    for (const auto& part : saves_[i].parts) {
      RETURN_IF_FAILED(ForEachIn(*part, [&](const SavedBlock& block) -> absl::Status {
        if (i == 0 ? newer.contains(block.key) : !newer.insert(block.key).second) return {};
        if (block.bytes.empty()) return label_.is_delta() ? visit(block) : absl::OkStatus();
        content += block.Digest();
        return visit(block);
      }));
    }
  }
  if (label_.is_delta() || content == label_.content) return {};
  return Failure("the saves do not add up to the state that the last of them was taken of");
}

}  // namespace adamini::tools
