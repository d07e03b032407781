#include "tools/utilities/save/save_format.h"

#include <set>

#include "fdt/response.h"

namespace adamini::tools {

uint64_t SavedBlock::Digest() const {
  const uint64_t place[] = {static_cast<uint64_t>(key.space), key.number};
  return storage::Checksum(bytes, storage::Checksum(storage::BytesOf(place), 0));
}

BlockSource BlocksOf(const storage::BufferPool& pool, const storage::Catalog& catalog) {
  return [&](BlockVisitor visit) -> absl::Status {
    std::set<storage::SpaceId> spaces;
    for (auto [number, control] : catalog.files) {
      for (const storage::SpaceId* space : control.Spaces()) spaces.insert(*space);
    }
    for (const storage::SpaceId space : spaces) {
      for (const uint64_t number : pool.BlockNumbers(space)) {
        const char* block = pool.Read({space, number});
        const std::string_view whole(block, storage::BlockSize(block));
        RETURN_IF_FAILED(visit({{space, number}, whole.substr(sizeof(uint64_t))}));
      }
    }
    return {};
  };
}

}  // namespace adamini::tools
