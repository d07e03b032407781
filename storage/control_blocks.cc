#include "storage/control_blocks.h"

#include <array>

#include "storage/log/log_file.h"

namespace adamini::storage {
namespace {

constexpr BlockKey kLabelKey{SpaceId{0}, 1};
constexpr SpaceId kCatalogSpace{1};
constexpr SpaceId kOpenChangesSpace{2};
constexpr size_t kContentSize = kBlockSize - sizeof(BlockHeader);
constexpr std::array<char, 12> kMagic = {"ADAMINI DB\n"};

// The key, checksum, magic and version of this block stay as they are in every later format.
struct Label {
  std::array<char, 12> magic;
  uint32_t version;
  uint64_t catalog_size;
  uint64_t open_changes_size;
};

void WriteBlock(BufferPool& pool, BlockKey key, std::string_view content) {
  content.copy(pool.Create(key, kBlockSize) + sizeof(BlockHeader), kContentSize);
}

void WriteSpace(BufferPool& pool, SpaceId space, std::string_view bytes) {
  pool.DropSpace(space);
  for (size_t offset = 0; offset < bytes.size(); offset += kContentSize) {
    WriteBlock(pool, {space, offset / kContentSize + 1}, bytes.substr(offset));
  }
}

std::string ReadSpace(const BufferPool& pool, SpaceId space, uint64_t size) {
  std::string bytes;
  for (BlockKey key{space, 1}; bytes.size() < size; ++key.number) {
    bytes.append(BlockContent(pool.Read(key)).substr(0, size - bytes.size()));
  }
  return bytes;
}

}  // namespace

void WriteControlBlocks(BufferPool& pool, const ControlData& data) {
  const Label label{kMagic, kFormatVersion, data.catalog.size(), data.open_changes.size()};
  WriteBlock(pool, kLabelKey, BytesOf(label));
  WriteSpace(pool, kCatalogSpace, data.catalog);
  WriteSpace(pool, kOpenChangesSpace, data.open_changes);
}

ControlData ReadControlBlocks(const BufferPool& pool, const std::string& path) {
  const char* block = pool.Find(kLabelKey);
  if (block == nullptr) ThrowDamaged(path, "it has no adamini label");
  const auto label = ByteReader(BlockContent(block), path.c_str()).Read<Label>();
  if (label.magic != kMagic) ThrowDamaged(path, "it has no adamini label");
  CheckFormatVersion(label.version, path);
  return {ReadSpace(pool, kCatalogSpace, label.catalog_size),
          ReadSpace(pool, kOpenChangesSpace, label.open_changes_size)};
}

}  // namespace adamini::storage
