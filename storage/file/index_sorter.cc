#include "storage/file/index_sorter.h"

#include <algorithm>

namespace adamini::storage {
namespace {

constexpr size_t kTransferSize = size_t{64} << 10;

}  // namespace

// Reads one sorted run back: per item its list, its Packed form and its tail.
class IndexSorter::Run {
 public:
  Run(const DiskFile& file, uint64_t start, uint64_t end) : file_(file), next_(start), end_(end) {}

  const Item& item() const { return item_; }

  bool Advance() {
    constexpr size_t kFixedSize = sizeof(uint16_t) + sizeof(Packed);
    if (buffer_.size() - taken_ < kFixedSize + kMaxIndexValue && next_ < end_) Refill();
    if (taken_ == buffer_.size()) return false;
    const char* bytes = &buffer_[taken_];
    const auto packed = Load<Packed>(bytes + sizeof(uint16_t));
    item_ = Unpack(Load<uint16_t>(bytes), packed, bytes + kFixedSize);
    taken_ += kFixedSize + packed.tail_size;
    return true;
  }

  static bool Later(const std::unique_ptr<Run>& a, const std::unique_ptr<Run>& b) {
    if (a->item_.list != b->item_.list) return a->item_.list > b->item_.list;
    return b->item_.entry < a->item_.entry;
  }

 private:
  void Refill() {
    buffer_.erase(0, taken_);
    taken_ = 0;
    const size_t size = std::min<uint64_t>(kTransferSize, end_ - next_);
    buffer_.resize(buffer_.size() + size);
    file_.Read(next_, std::span(buffer_).last(size));
    next_ += size;
  }

  const DiskFile& file_;
  uint64_t next_;
  uint64_t end_;
  std::string buffer_;
  size_t taken_ = 0;
  Item item_;
};

IndexSorter::IndexSorter(size_t memory_bytes) : memory_bytes_(memory_bytes) {}
IndexSorter::~IndexSorter() = default;

IndexSorter::Item IndexSorter::Unpack(uint16_t list, const Packed& packed, const char* tail) {
  Item item{.list = list, .origin = packed.origin};
  item.entry.head = packed.head;
  item.entry.tail = {tail, packed.tail_size};
  item.entry.isn = packed.isn;
  item.entry.occurrence = packed.occurrence;
  return item;
}

void IndexSorter::Add(const Item& item) {
  if (item.list >= lists_.size()) lists_.resize(item.list + 1);
  const IndexEntry& entry = item.entry;
  lists_[item.list].push_back({entry.head, entry.isn, entry.occurrence,
                               static_cast<uint16_t>(entry.tail.size()),
                               static_cast<uint32_t>(tails_.size()), item.origin});
  tails_.append(entry.tail);
  if (++item_count_ * sizeof(Packed) + tails_.size() > memory_bytes_) Spill();
}

// By the heads first. Entries with one head mostly have one value, and arrived in ISN order.
void IndexSorter::Sort() {
  const auto head_below = [](const Packed& a, const Packed& b) { return a.head < b.head; };
  const auto below = [tails = tails_.data()](const Packed& a, const Packed& b) {
    return Unpack(0, a, tails + a.tail_offset).entry < Unpack(0, b, tails + b.tail_offset).entry;
  };
  const auto sort = [](auto first, auto last, auto order) {
    if (!std::is_sorted(first, last, order)) std::stable_sort(first, last, order);
  };
  for (std::vector<Packed>& list : lists_) {
    sort(list.begin(), list.end(), head_below);
    for (auto first = list.begin(); first != list.end();) {
      const auto last = std::find_if(first, list.end(),
                                     [&](const Packed& next) { return next.head != first->head; });
      sort(first, last, below);
      first = last;
    }
  }
}

void IndexSorter::Spill() {
  if (!spilled_.is_open()) {
    spilled_ = DiskFile::Temporary();
    spilled_.Unlink();
  }
  Sort();
  const uint64_t start = spilled_bytes_;
  std::string buffer;
  const auto write = [&] {
    spilled_.Write(spilled_bytes_, buffer);
    spilled_bytes_ += buffer.size();
    buffer.clear();
  };
  for (size_t list = 0; list < lists_.size(); ++list) {
    for (const Packed& packed : lists_[list]) {
      buffer.append(BytesOf(static_cast<uint16_t>(list))).append(BytesOf(packed));
      buffer.append(tails_, packed.tail_offset, packed.tail_size);
      if (buffer.size() >= kTransferSize) write();
    }
    lists_[list].clear();
  }
  write();
  tails_.clear();
  item_count_ = 0;
  runs_.push_back(std::make_unique<Run>(spilled_, start, spilled_bytes_));
}

bool IndexSorter::NextInMemory(Item* item) {
  for (; next_list_ < lists_.size(); ++next_list_, next_item_ = 0) {
    if (next_item_ == lists_[next_list_].size()) continue;
    const Packed& packed = lists_[next_list_][next_item_++];
    *item = Unpack(next_list_, packed, tails_.data() + packed.tail_offset);
    return true;
  }
  return false;
}

bool IndexSorter::Next(Item* item) {
  const bool first = !reading_;
  reading_ = true;
  if (!spilled_.is_open()) {
    if (first) Sort();
    return NextInMemory(item);
  }
  if (first) {
    Spill();
    lists_.clear();
    std::erase_if(runs_, [](const std::unique_ptr<Run>& run) { return !run->Advance(); });
    std::make_heap(runs_.begin(), runs_.end(), Run::Later);
  } else if (!runs_.empty() && runs_.back()->Advance()) {
    std::push_heap(runs_.begin(), runs_.end(), Run::Later);
  } else if (!runs_.empty()) {
    runs_.pop_back();
  }
  if (runs_.empty()) return false;
  std::pop_heap(runs_.begin(), runs_.end(), Run::Later);
  *item = runs_.back()->item();
  return true;
}

}  // namespace adamini::storage
