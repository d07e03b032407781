#include "storage/checkpoint_file.h"

namespace adamini::storage {

void CheckpointFile::Note(const LogEntry& entry, uint32_t log_number) {
  const LogEntry::Header& header = entry.header;
  if (header.kind == LogEntry::Kind::kCheckpoint) {
    if (checkpoints_.size() == kMaxCheckpoints) checkpoints_.pop_front();
    checkpoints_.push_back({header.name, header.time, log_number, header.number, header.etid,
                            std::string(entry.data)});
  }
  if (header.kind != LogEntry::Kind::kCommit || header.etid == kNoEtid) return;
  UserData& user = FindOrAdd(header.etid);
  user.last_transaction = header.closes_session != 0 ? 0 : header.transaction;
  if (header.stores_user_data == 0) return;
  user.has_data = true;
  user.data = entry.data;
  user.data_transaction = header.transaction;
}

Isn CheckpointFile::IsnOf(const Etid& etid) const {
  const auto found = isns_.find(etid);
  return found == isns_.end() ? 0 : found->second;
}

UserData& CheckpointFile::FindOrAdd(const Etid& etid) {
  const auto [found, added] = isns_.emplace(etid, users_.size() + 1);
  if (added) users_.push_back({etid});
  return users_[found->second - 1];
}

void CheckpointFile::Write(ByteWriter& writer) const {
  writer.Write<uint32_t>(checkpoints_.size());
  for (const Checkpoint& checkpoint : checkpoints_) {
    writer.Write(checkpoint.name);
    writer.Write(checkpoint.time);
    writer.Write(checkpoint.log_number);
    writer.Write(checkpoint.entry_number);
    writer.Write(checkpoint.etid);
    writer.WriteString(checkpoint.description);
  }
  writer.Write<uint32_t>(users_.size());
  for (const UserData& user : users_) {
    writer.Write(user.etid);
    writer.Write(user.last_transaction);
    writer.Write(user.data_transaction);
    writer.Write<uint8_t>(user.has_data);
    writer.WriteString(user.data);
  }
}

CheckpointFile CheckpointFile::Read(ByteReader& reader) {
  CheckpointFile file;
  for (auto count = reader.Read<uint32_t>(); count > 0; --count) {
    file.checkpoints_.push_back({reader.Read<CheckpointName>(), reader.Read<int64_t>(),
                                 reader.Read<uint32_t>(), reader.Read<uint64_t>(),
                                 reader.Read<Etid>(), std::string(reader.ReadString())});
  }
  for (auto count = reader.Read<uint32_t>(); count > 0; --count) {
    UserData& user = file.FindOrAdd(reader.Read<Etid>());
    user.last_transaction = reader.Read<uint32_t>();
    user.data_transaction = reader.Read<uint32_t>();
    user.has_data = reader.Read<uint8_t>() != 0;
    user.data = reader.ReadString();
  }
  return file;
}

}  // namespace adamini::storage
