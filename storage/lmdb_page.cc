#include "storage/lmdb_page.h"

#include <lmdb.h>

#include <algorithm>
#include <bit>
#include <utility>
#include <vector>

namespace adamini::storage::lmdb {
namespace {

constexpr uint32_t kMagic = 0xBEEFC0DE;
constexpr uint32_t kDataFormat = 1;
// LMDB takes the system's page size, up to what its 16-bit offsets can address.
constexpr uint32_t kMinPageSize = 4096;
constexpr uint32_t kMaxPageSize = 32768;
constexpr uint16_t kMaxDepth = 32;  // of LMDB's cursor stack
constexpr PageNumber kNoRoot = ~PageNumber{0};

static_assert(MDB_VERSION_MAJOR == 0, "check these layouts against this version of LMDB");

bool IsSoundTree(const Tree& tree) {
  return tree.depth < kMaxDepth && (tree.depth == 0) == (tree.root == kNoRoot);
}

}  // namespace

bool MetaPage::IsSound(PageNumber number) const {
  const uint32_t page_size = free_list.page_size;
  return header.number == number && header.kind == PageKind::kMeta && magic == kMagic &&
         version == kDataFormat && std::has_single_bit(page_size) && page_size >= kMinPageSize &&
         page_size <= kMaxPageSize && (free_list.flags & ~MDB_NOSUBDIR) == MDB_INTEGERKEY &&
         blocks.flags == 0 && IsSoundTree(free_list) && IsSoundTree(blocks) &&
         last_page >= kMetaPages - 1 && (transaction == 0 || transaction % kMetaPages == number);
}

size_t TreePage::NodeSize(size_t index, size_t key_size) const {
  if (Offset(index) + sizeof(Node::Header) > bytes_.size()) return 0;
  const Node node = (*this)[index];
  size_t size = sizeof(Node::Header) + node.key().size();
  if (header_.kind == PageKind::kLeaf) {
    if (node.header_.flags > Node::kOverflows) return 0;
    size += node.overflows() ? sizeof(PageNumber) : node.value_size();
  }
  // The first key of a branch is never compared, and mostly left out.
  const bool may_lack_key = header_.kind == PageKind::kBranch && index == 0;
  if (node.key().size() != key_size && !(may_lack_key && node.key().empty())) return 0;
  return size + size % 2;
}

bool TreePage::HasSoundLayout(size_t key_size) const {
  if (header_.lower <= sizeof header_ || header_.lower % 2 != 0 || header_.lower > header_.upper ||
      header_.upper > bytes_.size()) {
    return false;
  }
  std::vector<std::pair<size_t, size_t>> extents(size());
  for (size_t i = 0; i < size(); ++i) extents[i] = {Offset(i), NodeSize(i, key_size)};
  std::sort(extents.begin(), extents.end());
  size_t end = header_.upper;
  for (const auto& [offset, length] : extents) {
    if (offset != end || length == 0) return false;
    end += length;
  }
  return end == bytes_.size();
}

}  // namespace adamini::storage::lmdb
