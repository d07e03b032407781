#include "storage/log/log_entry.h"

#include "storage/bytes.h"

namespace adamini::storage {
namespace {

static_assert(std::has_unique_object_representations_v<LogEntry::Header>);

uint64_t ChecksumOf(const char* entry, uint64_t size, uint64_t identity) {
  return Checksum({entry + sizeof(uint64_t), size - sizeof(uint64_t)}, identity);
}

}  // namespace

void LogEntry::Encode(uint64_t identity, char* out) const {
  Header stored = header;
  stored.size = sizeof stored + data.size() + changes.size();
  stored.data_size = data.size();
  Put(out + StoredSize() - sizeof(uint64_t), uint64_t{0});
  Put(out, stored);
  data.copy(out + sizeof stored, data.size());
  changes.copy(out + sizeof stored + data.size(), changes.size());
  Put(out, ChecksumOf(out, stored.size, identity));
}

std::optional<LogEntry> LogEntry::Decode(std::string_view bytes, uint64_t identity) {
  if (bytes.size() < sizeof(Header)) return std::nullopt;
  const auto header = Load<Header>(bytes.data());
  if (header.size > bytes.size() || header.size < sizeof header + header.data_size ||
      header.checksum != ChecksumOf(bytes.data(), header.size, identity)) {
    return std::nullopt;
  }
  const std::string_view body = bytes.substr(sizeof header, header.size - sizeof header);
  const LogEntry entry{header, body.substr(0, header.data_size), body.substr(header.data_size)};
  if (entry.StoredSize() > bytes.size()) return std::nullopt;
  return entry;
}

}  // namespace adamini::storage
