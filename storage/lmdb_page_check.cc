#include "storage/lmdb_page_check.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "storage/error.h"

namespace adamini::storage {

using lmdb::MetaPage;
using lmdb::Node;
using lmdb::PageHeader;
using lmdb::PageKind;
using lmdb::PageNumber;
using lmdb::TreePage;

LmdbPageCheck::LmdbPageCheck(DiskFile& file, size_t key_size) : file_(file), key_size_(key_size) {
  ReadMeta();
  claimed_.resize(meta_.last_page + 1);
  checked_.resize(meta_.last_page + 1);
}

void LmdbPageCheck::NoteCommit() {
  trees_checked_ = true;
  ReadMeta();
}

void LmdbPageCheck::ReadMeta() {
  // LMDB would take an empty file for a new one, and a mapped page beyond the end is SIGBUS.
  const uint64_t size = file_.Size();
  if (size < sizeof(MetaPage)) ThrowDamaged(file_.path(), "it is truncated");
  if (size != bytes_.size()) bytes_ = {file_.Map(size, false), size};
  const auto first = Load<MetaPage>(bytes_.data());
  if (!first.IsSound(0)) Refuse(0, "is not a sound meta page");
  page_size_ = first.free_list.page_size;
  if (size < lmdb::kMetaPages * page_size_) ThrowDamaged(file_.path(), "it is truncated");
  const auto second = Load<MetaPage>(&bytes_[page_size_]);
  const auto [older, newer] = std::minmax(first.transaction, second.transaction);
  if (!second.IsSound(1) || second.free_list.page_size != page_size_ || newer - older > 1) {
    Refuse(1, "is not a sound meta page, or does not go with page 0");
  }
  meta_ = first.transaction == newer ? first : second;
  if (meta_.last_page >= size / page_size_) ThrowDamaged(file_.path(), "it is truncated");
}

void LmdbPageCheck::CheckPathTo(std::string_view key) {
  if (trees_checked_) return;
  CheckFreeList();
  std::vector<std::pair<Place, Edge>> beside;
  if (Descend(key, &beside).has_value()) return;
  for (const auto& [place, edge] : beside) CheckEdge(place, edge);
}

void LmdbPageCheck::CheckTrees() {
  if (trees_checked_) return;
  CheckFreeList();
  CheckSubtree(RootOf(Keys::kBlocks));
  trees_checked_ = true;
}

void LmdbPageCheck::CheckValueOf(std::string_view key) {
  CheckTrees();
  const std::optional<Node> node = Descend(key, nullptr);
  if (node && node->overflows() && CheckOverflowHeader(*node) != PagesOf(*node)) {
    Refuse(node->overflow_page(), "starts a run of the wrong length");
  }
}

void LmdbPageCheck::CheckFreeList() {
  if (free_list_checked_) return;
  CheckSubtree(RootOf(Keys::kTransactions));
  free_list_checked_ = true;
}

void LmdbPageCheck::CheckSubtree(const Place& place) {
  if (place.height == 0) return;
  const TreePage page = Visit(place);
  for (size_t i = 0; place.height > 1 && i < page.size(); ++i)
    CheckSubtree(ChildOf(place, page, i));
}

void LmdbPageCheck::CheckEdge(Place place, Edge edge) {
  for (TreePage page = Visit(place); place.height > 1; page = Visit(place)) {
    place = ChildOf(place, page, edge == Edge::kFirst ? 0 : page.size() - 1);
  }
}

// `beside` receives the subtrees that border on the path, each with the edge that faces it.
std::optional<Node> LmdbPageCheck::Descend(std::string_view key,
                                           std::vector<std::pair<Place, Edge>>* beside) {
  for (Place place = RootOf(Keys::kBlocks); place.height > 0;) {
    const TreePage page = Visit(place);
    size_t index = 0;  // of the last key that is not above `key`, or 0
    for (size_t above = page.size(); above - index > 1;) {
      const size_t middle = index + (above - index) / 2;
      (key < page[middle].key() ? above : index) = middle;
    }
    if (place.height == 1)
      return page[index].key() == key ? std::optional(page[index]) : std::nullopt;
    if (beside != nullptr && index > 0)
      beside->emplace_back(ChildOf(place, page, index - 1), Edge::kLast);
    if (beside != nullptr && index + 1 < page.size()) {
      beside->emplace_back(ChildOf(place, page, index + 1), Edge::kFirst);
    }
    place = ChildOf(place, page, index);
  }
  return std::nullopt;
}

// The bounds are compared on every visit, since a damaged pointer may lead to a sound page.
TreePage LmdbPageCheck::Visit(const Place& place) {
  const TreePage page(Pages(place.number, 1));
  if (trees_checked_) return page;
  const bool is_leaf = place.height == 1;
  if (page.header().number != place.number ||
      page.header().kind != (is_leaf ? PageKind::kLeaf : PageKind::kBranch)) {
    Refuse(place.number, "is not the page that its parent names");
  }
  if (!checked_[place.number]) CheckContent(place, page);
  const size_t first_key = is_leaf ? 0 : 1;
  if (first_key < page.size() &&
      ((!place.low.empty() && Less(place.keys, page[first_key].key(), place.low)) ||
       (!place.high.empty() && !Less(place.keys, page[page.size() - 1].key(), place.high)))) {
    Refuse(place.number, "has keys that belong elsewhere");
  }
  return page;
}

void LmdbPageCheck::CheckContent(const Place& place, const TreePage& page) {
  const bool is_leaf = place.height == 1;
  const bool has_blocks = place.keys == Keys::kBlocks;
  if (!page.HasSoundLayout(has_blocks ? key_size_ : sizeof meta_.transaction) ||
      (has_blocks && !is_leaf && page.size() < 2)) {
    Refuse(place.number, "has nodes that do not fit together");
  }
  for (size_t i = is_leaf ? 1 : 2; i < page.size(); ++i) {
    if (!Less(place.keys, page[i - 1].key(), page[i].key()))
      Refuse(place.number, "has keys out of order");
  }
  Claim(place.number, 1);
  for (size_t i = 0; is_leaf && i < page.size(); ++i) {
    if (!has_blocks) {
      ClaimFreed(place.number, page[i]);
    } else if (page[i].overflows()) {
      Claim(page[i].overflow_page(), PagesOf(page[i]));
    }
  }
  checked_[place.number] = has_blocks;
}

void LmdbPageCheck::ClaimFreed(PageNumber leaf, const Node& node) {
  const char* list = node.inline_value();
  if (node.overflows()) {
    Claim(node.overflow_page(), CheckOverflowHeader(node));
    list = Pages(node.overflow_page(), 1).data() + sizeof(PageHeader);
  }
  const size_t transaction = Load<size_t>(node.key().data());
  const size_t room = node.value_size() / sizeof(PageNumber);
  if (transaction == 0 || transaction > meta_.transaction || room == 0 ||
      Load<size_t>(list) >= room) {
    Refuse(leaf, "has an impossible list of free pages");
  }
  PageNumber previous = ~PageNumber{0};
  for (size_t i = 1; i <= Load<size_t>(list); ++i) {
    const auto number = Load<PageNumber>(list + i * sizeof(PageNumber));
    if (number >= previous) Refuse(leaf, "has free pages out of order");
    Claim(previous = number, 1);
  }
}

// Returns the length of the run, which in the free list may be more than the value needs.
size_t LmdbPageCheck::CheckOverflowHeader(const Node& node) const {
  const auto header = Load<PageHeader>(Pages(node.overflow_page(), 1).data());
  if (header.number != node.overflow_page() || header.kind != PageKind::kOverflow ||
      header.OverflowPages() < PagesOf(node)) {
    Refuse(node.overflow_page(), "is not the overflow page that its leaf names");
  }
  return header.OverflowPages();
}

void LmdbPageCheck::Claim(PageNumber first, size_t count) {
  Pages(first, count);
  for (PageNumber number = first; number < first + count; ++number) {
    if (claimed_[number]) Refuse(number, "is used twice, or is used and also free");
    claimed_[number] = true;
  }
}

bool LmdbPageCheck::Less(Keys keys, std::string_view a, std::string_view b) {
  return keys == Keys::kBlocks ? a < b : Load<size_t>(a.data()) < Load<size_t>(b.data());
}

LmdbPageCheck::Place LmdbPageCheck::ChildOf(const Place& place, const TreePage& page,
                                            size_t index) {
  return {place.keys, page[index].child(), place.height - 1,
          index == 0 ? place.low : page[index].key(),
          index + 1 == page.size() ? place.high : page[index + 1].key()};
}

LmdbPageCheck::Place LmdbPageCheck::RootOf(Keys keys) const {
  const lmdb::Tree& tree = keys == Keys::kBlocks ? meta_.blocks : meta_.free_list;
  return {keys, tree.root, tree.depth};
}

size_t LmdbPageCheck::PagesOf(const Node& node) const {
  return (sizeof(PageHeader) + node.value_size() + page_size_ - 1) / page_size_;
}

std::string_view LmdbPageCheck::Pages(PageNumber first, size_t count) const {
  if (first < lmdb::kMetaPages || first > meta_.last_page || count > meta_.last_page + 1 - first) {
    Refuse(first, "is referred to, but lies outside the database");
  }
  return bytes_.substr(first * page_size_, count * page_size_);
}

void LmdbPageCheck::Refuse(PageNumber page, const char* finding) const {
  ThrowDamaged(file_.path(), absl::StrCat("LMDB's page ", page, " ", finding));
}

}  // namespace adamini::storage
