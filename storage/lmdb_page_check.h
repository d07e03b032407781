// Checks LMDB's pages before LMDB follows them. Each check throws Error::Kind::kDamaged.
//
// The pages have no checksums, so the checks are of structure: nodes fill their page, keys are in
// order and within their parent's bounds, and no page is used twice or while it is free. The last
// catches a pointer that has turned to an old copy of a page, whose checksums would still be right.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "storage/disk_file.h"
#include "storage/lmdb_page.h"

namespace adamini::storage {

// Not thread-safe.
class LmdbPageCheck {
 public:
  // Checks the meta pages and the file's size. Every key of the blocks' tree has `key_size` bytes.
  LmdbPageCheck(DiskFile& file, size_t key_size);

  // Enough for LMDB to seek `key` and, if it is absent, to step to its neighbours.
  void CheckPathTo(std::string_view key);

  // Every branch and leaf and the free list: about one page in a hundred. LMDB must not write
  // before, since it would reuse any page that the free list names.
  void CheckTrees();

  // The header of the overflow pages of `key`, if it has any. LMDB reads it only to free them.
  void CheckValueOf(std::string_view key);

  // LMDB has committed. What it wrote is trusted.
  void NoteCommit();

 private:
  enum class Keys { kBlocks, kTransactions };
  enum class Edge { kFirst, kLast };

  // A page as its parent describes it: its keys are at least `low` and below `high`.
  struct Place {
    Keys keys;
    lmdb::PageNumber number;
    unsigned height;             // 1 for a leaf
    std::string_view low, high;  // empty: no bound
  };

  void ReadMeta();
  void CheckFreeList();
  void CheckSubtree(const Place& place);
  void CheckEdge(Place place, Edge edge);
  std::optional<lmdb::Node> Descend(std::string_view key,
                                    std::vector<std::pair<Place, Edge>>* beside);
  lmdb::TreePage Visit(const Place& place);
  void CheckContent(const Place& place, const lmdb::TreePage& page);
  void ClaimFreed(lmdb::PageNumber leaf, const lmdb::Node& node);
  size_t CheckOverflowHeader(const lmdb::Node& node) const;
  void Claim(lmdb::PageNumber first, size_t count);

  static bool Less(Keys keys, std::string_view a, std::string_view b);
  static Place ChildOf(const Place& place, const lmdb::TreePage& page, size_t index);
  Place RootOf(Keys keys) const;
  size_t PagesOf(const lmdb::Node& node) const;
  std::string_view Pages(lmdb::PageNumber first, size_t count) const;
  [[noreturn]] void Refuse(lmdb::PageNumber page, const char* finding) const;

  DiskFile& file_;
  size_t key_size_;
  std::string_view bytes_;
  lmdb::MetaPage meta_{};
  size_t page_size_ = 0;
  bool free_list_checked_ = false;
  bool trees_checked_ = false;
  std::vector<bool> claimed_;  // by page: it is known to be free or in use
  std::vector<bool> checked_;  // by page: it is a sound page of the blocks' tree
};

}  // namespace adamini::storage
