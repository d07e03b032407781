#include "storage/log/log_file.h"

#include <array>

#include "absl/strings/str_cat.h"
#include "storage/bytes.h"

namespace adamini::storage {
namespace {

constexpr std::array<char, 8> kMagic = {'A', 'D', 'A', 'M', 'P', 'L', 'O', 'G'};

struct StoredHeader {
  std::array<char, 8> magic;
  uint32_t version;
  uint32_t number;
  uint64_t identity;
  uint64_t cycle;
  uint64_t capacity;
  uint64_t checksum;  // of all before it

  uint64_t ExpectedChecksum() const {
    return Checksum(BytesOf(*this).substr(0, sizeof *this - sizeof checksum), 0);
  }
};

}  // namespace

void CheckFormatVersion(uint32_t version, const std::string& path) {
  if (version == kFormatVersion) return;
  throw Error(Error::Kind::kUnsupported,
              absl::StrCat(path, " has storage format version ", version,
                           ", and this adamini reads version ", kFormatVersion,
                           ": open it with a newer adamini"));
}

void LogFileHeader::Write(DiskFile& file) const {
  StoredHeader stored{kMagic, kFormatVersion, number, identity, cycle, capacity, 0};
  stored.checksum = stored.ExpectedChecksum();
  file.Write(0, BytesOf(stored));
}

LogFileHeader LogFileHeader::Read(const DiskFile& file) {
  char bytes[sizeof(StoredHeader)];
  file.Read(0, bytes);
  const auto stored = Load<StoredHeader>(bytes);
  if (stored.magic != kMagic) ThrowDamaged(file.path(), "it is not an adamini protection log");
  if (stored.checksum != stored.ExpectedChecksum()) {
    ThrowDamaged(file.path(), "its header fails its checksum");
  }
  CheckFormatVersion(stored.version, file.path());
  return {stored.identity, stored.number, stored.cycle, stored.capacity};
}

std::string NumberedLogPath(const std::string& directory, uint32_t number) {
  return absl::StrCat(directory, "/plog.", absl::Dec(number, absl::kZeroPad4));
}

void ExtendNumberedLog(const std::string& directory, const LogFileHeader& header, uint64_t kept,
                       std::string_view entries) {
  DiskFile file(NumberedLogPath(directory, header.number), DiskFile::Mode::kCreate);
  // Whatever lies beyond is from a flush that did not complete.
  file.Resize(LogFileHeader::kSize + kept);
  header.Write(file);
  file.Write(LogFileHeader::kSize + kept, entries);
  file.Sync();
  if (kept == 0) DiskFile::SyncDirectory(directory);
}

}  // namespace adamini::storage
