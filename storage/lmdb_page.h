// LMDB's own pages, in its data format 1. LMDB trusts every byte of them, so one flipped bit could
// crash the host: these views let them be checked first.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "storage/bytes.h"

namespace adamini::storage::lmdb {

using PageNumber = size_t;
inline constexpr PageNumber kMetaPages = 2;

enum class PageKind : uint16_t { kBranch = 1, kLeaf = 2, kOverflow = 4, kMeta = 8 };

struct PageHeader {
  // An overflow page keeps the length of its run in place of `lower` and `upper`.
  uint32_t OverflowPages() const { return Load<uint32_t>(reinterpret_cast<const char*>(&lower)); }

  PageNumber number;
  uint16_t unused;
  PageKind kind;
  uint16_t lower;  // where the table of node offsets ends
  uint16_t upper;  // where the nodes start; they reach to the end of the page
};

struct Tree {
  uint32_t page_size;  // of the free list only
  uint16_t flags;
  uint16_t depth;
  std::array<size_t, 4> counts;
  PageNumber root;
};

struct MetaPage {
  // Whether it can be page `number` of a file of ours.
  bool IsSound(PageNumber number) const;

  PageHeader header;
  uint32_t magic;
  uint32_t version;
  uintptr_t address;
  size_t map_size;
  Tree free_list;  // transaction number -> a count and the pages that it freed, descending
  Tree blocks;
  PageNumber last_page;
  size_t transaction;
};

// An entry of a branch or leaf page.
class Node {
 public:
  explicit Node(const char* bytes) : header_(Load<Header>(bytes)), key_(bytes + sizeof(Header)) {}

  std::string_view key() const { return {key_, header_.key_size}; }
  PageNumber child() const { return header_.low | PageNumber{header_.flags} << 32; }

  size_t value_size() const { return header_.low; }
  bool overflows() const { return header_.flags == kOverflows; }
  const char* inline_value() const { return key_ + header_.key_size; }
  PageNumber overflow_page() const { return Load<PageNumber>(inline_value()); }

 private:
  friend class TreePage;
  static constexpr uint16_t kOverflows = 1;

  struct Header {
    uint32_t low;
    uint16_t flags;
    uint16_t key_size;
  };

  Header header_;
  const char* key_;
};

class TreePage {
 public:
  explicit TreePage(std::string_view bytes)
      : bytes_(bytes), header_(Load<PageHeader>(bytes.data())) {}

  const PageHeader& header() const { return header_; }

  // Whether the nodes exactly fill their part of the page. Only then may they be looked at.
  bool HasSoundLayout(size_t key_size) const;

  size_t size() const { return (header_.lower - sizeof header_) / sizeof(uint16_t); }
  Node operator[](size_t index) const { return Node(&bytes_[Offset(index)]); }

 private:
  size_t Offset(size_t index) const {
    return Load<uint16_t>(&bytes_[sizeof header_ + index * sizeof(uint16_t)]);
  }
  // 0 if the node is not one that LMDB would write for us.
  size_t NodeSize(size_t index, size_t key_size) const;

  std::string_view bytes_;
  PageHeader header_;
};

}  // namespace adamini::storage::lmdb
