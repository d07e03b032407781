#include "nucleus/search/searcher.h"

#include <algorithm>
#include <bit>
#include <set>

#include "fdt/record/compression.h"
#include "nucleus/search/range_edges.h"
#include "storage/file/index_probe.h"

namespace adamini::nucleus {
namespace {

using Isns = Searcher::Isns;
using Kind = fdt::SearchNode::Kind;
using storage::IndexEntry;
using storage::IndexProbe;
using storage::InvertedList;

constexpr uint64_t kUnknown = uint64_t{1} << 48;
// Reading this many index entries in order costs about as much as looking one ISN up.
constexpr uint64_t kEntriesPerProbe = 32;
// An operand with no more hits is so cheap to start from that a smaller one is not looked for.
constexpr uint64_t kFewIsns = IndexProbe::kMaxIsns;
// With more values than this to look up for each ISN, reading its record is cheaper.
constexpr size_t kMaxProbedValues = 4;

bool UsesIndex(const fdt::SearchNode& node) {
  return node.kind == Kind::kRanges && node.descriptor->indexed;
}

// A cursor on the first entry of a range.
struct RangeCursor {
  RangeCursor(const InvertedList& list, const fdt::KeyRange& range)
      : edge(HighEdge(range.high)), bounded(range.high.bounded) {
    range.low.bounded ? cursor.Seek(list, LowEdge(range.low)) : cursor.SeekFirst(list);
  }
  const IndexEntry* end() const { return bounded ? &edge : nullptr; }

  InvertedList::Cursor cursor;
  IndexEntry edge;
  bool bounded;
};

void AppendRange(const InvertedList& list, const fdt::KeyRange& range, uint16_t occurrence,
                 Isns* isns) {
  RangeCursor from(list, range);
  if (occurrence == 0) return from.cursor.Collect(from.end(), isns);
  for (; from.cursor.valid(); from.cursor.Next()) {
    const IndexEntry entry = from.cursor.entry();
    if (from.bounded && !(entry < from.edge)) break;
    if (entry.occurrence == occurrence) isns->push_back(entry.isn);
  }
}

// False, with `*isns` of no use, unless the node's ranges have few entries.
bool CollectFew(const InvertedList& list, const fdt::SearchNode& node, Isns* isns) {
  for (const fdt::KeyRange& range : node.ranges) {
    RangeCursor from(list, range);
    InvertedList::Cursor counter = from.cursor;
    if (isns->size() + counter.Skip(from.end(), kFewIsns) > kFewIsns) return false;
    from.cursor.Collect(from.end(), isns);
  }
  return true;
}

void Normalize(Isns* isns) {
  if (!std::is_sorted(isns->begin(), isns->end())) std::stable_sort(isns->begin(), isns->end());
  isns->erase(std::unique(isns->begin(), isns->end()), isns->end());
}

void Intersect(const Isns& other, Isns* isns) {
  auto next = other.begin();
  const bool sparse = isns->size() * kEntriesPerProbe < other.size();
  std::erase_if(*isns, [&](Isn isn) {
    if (sparse) next = std::lower_bound(next, other.end(), isn);
    while (next != other.end() && *next < isn) ++next;
    return next == other.end() || *next != isn;
  });
}

bool CanProbe(const fdt::SearchNode& node) {
  return node.ranges.size() <= kMaxProbedValues &&
         (!node.descriptor->periodic || node.occurrence != 0) &&
         std::all_of(node.ranges.begin(), node.ranges.end(),
                     [](const fdt::KeyRange& range) { return range.is_single_key(); });
}

void Probe(const InvertedList& list, const fdt::SearchNode& node, Isns* isns) {
  size_t kept = 0;
  for (std::span<const Isn> rest = *isns; !rest.empty();) {
    const auto batch = rest.first(std::min(rest.size(), IndexProbe::kMaxIsns));
    uint64_t found = 0;
    for (const fdt::KeyRange& range : node.ranges) {
      found |= IndexProbe(list, range.low.key, node.occurrence).Find(batch);
    }
    for (; found != 0; found &= found - 1) (*isns)[kept++] = batch[std::countr_zero(found)];
    rest = rest.subspan(batch.size());
  }
  isns->resize(kept);
}

CommandId IdOf(const fdt::SearchNode& node) {
  return storage::Load<CommandId>(node.command_id.data());
}

}  // namespace

[[gnu::noinline]] Response Searcher::Run(const Node& root, Isns* isns) {
  bool reads_records = false;
  RETURN_IF_FAILED(Validate(root, &reads_records));
  if (reads_records) ++ctx_.counters.non_descriptor_searches;
  return Evaluate(root, isns);
}

// Whether a search fails must not depend on which of its parts happen to be evaluated.
Response Searcher::Validate(const Node& node, bool* reads_records) {
  for (const Node& child : node.children) RETURN_IF_FAILED(Validate(child, reads_records));
  FileAccess file;
  if (node.kind == Kind::kCoupled) return OpenRecords(node.children[0].file, &file);
  if (node.kind == Kind::kSqlNull || (node.kind == Kind::kRanges && !UsesIndex(node))) {
    *reads_records = true;
    return OpenRecords(node.file, &file);
  }
  if (node.kind != Kind::kSavedList) return {};

  const CommandIdEntry* entry = ctx_.user.command_ids.Find(IdOf(node));
  const IsnList* list = entry != nullptr ? entry->list.get() : nullptr;
  Response failure{Rsp::kUnknownIsnList, 0, {}, BufferType::kSearch, 1, node.offset};
  if (list == nullptr || (!list->saved && (list->spent || list->next != 0))) {
    return ctx_.Fail(failure, "the command ID ", IdOf(node),
                     " has no whole list; save one with option H");
  }
  failure.code = Rsp::kSearchContent;
  if (Number(list->file) != node.file) {
    return ctx_.Fail(failure, "the ISN list ", IdOf(node), " is of file ", list->file);
  }
  if (list->in_isn_order) return {};
  return ctx_.Fail(failure, "the ISN list ", IdOf(node), " is not in ISN order");
}

Response Searcher::OpenRecords(uint16_t number, FileAccess* file) {
  if (number != Number(main_.number())) return OpenFile(ctx_, number, Intent::kRead, file);
  *file = main_;
  return RequireCipher(ctx_, main_);
}

const InvertedList& Searcher::ListOf(const Node& node) const {
  return ctx_.shared.files.Find(node.file)->ListOf(*node.descriptor);
}

const Isns& Searcher::SavedList(const Node& node) const {
  return ctx_.user.command_ids.Find(IdOf(node))->list->isns;
}

Response Searcher::Evaluate(const Node& node, Isns* isns) {
  isns->clear();
  if (UsesIndex(node)) {
    for (const fdt::KeyRange& range : node.ranges) {
      AppendRange(ListOf(node), range, node.occurrence, isns);
    }
  } else if (node.kind == Kind::kSavedList) {
    *isns = SavedList(node);
  } else if (node.kind == Kind::kAnd) {
    return EvaluateAnd(node, isns);
  } else if (node.kind == Kind::kCoupled) {
    RETURN_IF_FAILED(EvaluateCoupled(node, isns));
  } else if (node.kind == Kind::kOr) {
    Isns part;
    size_t distinct = 0;
    for (const Node& child : node.children) {
      RETURN_IF_FAILED(Evaluate(child, &part));
      isns->insert(isns->end(), part.begin(), part.end());
      if (isns->size() <= 2 * distinct) continue;  // bounds the memory of overlapping operands
      Normalize(isns);
      distinct = isns->size();
    }
  } else {
    RETURN_IF_FAILED(Scan(node, isns));
  }
  if (isns->size() > 1) Normalize(isns);
  return {};
}

const fdt::SearchNode& Searcher::SmallestOperand(const Node& node) {
  const Node* smallest = &node.children[0];
  // The limit grows, so that no operand is counted much further than the smallest goes.
  for (uint64_t limit = 8 * kFewIsns;; limit *= 8) {
    uint64_t least = kUnknown;
    for (const Node& child : node.children) {
      const uint64_t size = Estimate(child, limit);
      if (size < least) smallest = &child;
      least = std::min(least, size);
    }
    if (least <= limit || least == kUnknown) return *smallest;
  }
}

Response Searcher::EvaluateAnd(const Node& node, Isns* isns) {
  const auto few = std::ranges::find_if(node.children, [&](const Node& child) {
    isns->clear();
    return UsesIndex(child) && child.occurrence == 0 && CollectFew(ListOf(child), child, isns);
  });
  const Node* const smallest = few != node.children.end() ? &*few : &SmallestOperand(node);
  if (few != node.children.end()) {
    Normalize(isns);
  } else {
    RETURN_IF_FAILED(Evaluate(*smallest, isns));
  }
  for (const bool by_index : {true, false}) {
    for (const Node& child : node.children) {
      if (&child != smallest && UsesIndex(child) == by_index) RETURN_IF_FAILED(Filter(child, isns));
    }
  }
  return {};
}

Response Searcher::EvaluateCoupled(const Node& node, Isns* isns) {
  Isns sources;
  RETURN_IF_FAILED(Evaluate(node.children[0], &sources));
  FileAccess file;
  RETURN_IF_FAILED(OpenRecords(node.children[0].file, &file));
  WorkArea& work = ctx_.user.work;
  std::set<std::string> keys;
  for (const Isn isn : sources) {
    const storage::StoredRecord record = file.stored().data().Find(isn);
    if (!record) continue;
    ctx_.CountRecord(record.place);
    RETURN_IF_FAILED(file.Decode(record.bytes, &work.before_bytes, &work.before));
    work.added.Clear();
    RETURN_IF_FAILED(fdt::AppendKeys(*node.source, work.before,
                                     KeyContextFor(ctx_.shared, file, isn), &work.added));
    for (const fdt::KeyEntry& entry : work.added.entries) keys.emplace(entry.key);
  }
  for (const std::string& key : keys) {
    AppendRange(ListOf(node), {{key, true, true}, {key, true, true}}, 0, isns);
  }
  return {};
}

Response Searcher::Scan(const Node& node, Isns* isns) {
  FileAccess file;
  RETURN_IF_FAILED(OpenRecords(node.file, &file));
  storage::DataStorage::Cursor cursor;
  while (const storage::StoredRecord record = file.stored().data().Next(cursor)) {
    bool matches = false;
    RETURN_IF_FAILED(Matches(node, file, record, &matches));
    if (matches) isns->push_back(record.isn);
  }
  return {};
}

Response Searcher::Filter(const Node& node, Isns* isns) {
  if (isns->empty()) return {};
  if (node.kind == Kind::kSavedList) {
    Intersect(SavedList(node), isns);
    return {};
  }
  if (node.kind == Kind::kAnd) {
    for (const Node& child : node.children) RETURN_IF_FAILED(Filter(child, isns));
    return {};
  }
  if (UsesIndex(node) && CanProbe(node)) {
    Probe(ListOf(node), node, isns);
    return {};
  }
  const uint64_t limit = isns->size() * kEntriesPerProbe;
  const bool is_large = node.kind != Kind::kCoupled && Estimate(node, limit) > limit;
  if (is_large && node.kind == Kind::kOr) {
    Isns kept;
    for (const Node& child : node.children) {
      Isns part = *isns;
      RETURN_IF_FAILED(Filter(child, &part));
      kept.insert(kept.end(), part.begin(), part.end());
      Normalize(&kept);
    }
    isns->swap(kept);
    return {};
  }
  // A search on descriptors needs neither a cipher code nor a hyperexit.
  const bool needs_index =
      UsesIndex(node) && (node.descriptor->kind == fdt::Descriptor::Kind::kHyper ||
                          ctx_.shared.files.Find(node.file)->schema->lock.has_value());
  if (is_large && !needs_index) return FilterByRecords(node, isns);
  Isns other;
  RETURN_IF_FAILED(Evaluate(node, &other));
  Intersect(other, isns);
  return {};
}

Response Searcher::FilterByRecords(const Node& node, Isns* isns) {
  FileAccess file;
  RETURN_IF_FAILED(OpenRecords(node.file, &file));
  size_t kept = 0;
  for (const Isn isn : *isns) {
    const storage::StoredRecord record = file.stored().data().Find(isn);
    bool matches = false;
    if (record) RETURN_IF_FAILED(Matches(node, file, record, &matches));
    if (matches) (*isns)[kept++] = isn;
  }
  isns->resize(kept);
  return {};
}

Response Searcher::Matches(const Node& node, FileAccess& file, const storage::StoredRecord& record,
                           bool* matches) {
  WorkArea& work = ctx_.user.work;
  ctx_.CountRecord(record.place);
  RETURN_IF_FAILED(fdt::Decompress(file.schema().fdt(),
                                   file.Plain(record.bytes, &work.before_bytes), &work.before));
  return fdt::Matches(node, work.before, KeyContextFor(ctx_.shared, file, record.isn), &work.added,
                      matches);
}

uint64_t Searcher::Estimate(const Node& node, uint64_t limit) {
  if (node.kind == Kind::kSavedList) return SavedList(node).size();
  if (node.kind == Kind::kCoupled) return Estimate(node.children[0], limit);
  if (node.children.empty() && !UsesIndex(node)) return kUnknown;
  uint64_t size = node.kind == Kind::kAnd ? kUnknown : 0;
  for (const Node& child : node.children) {
    const uint64_t part = Estimate(child, limit);
    size = std::min(node.kind == Kind::kAnd ? part : size + part,
                    node.kind == Kind::kAnd ? size : kUnknown);
  }
  for (const fdt::KeyRange& range : node.ranges) {
    if (size > limit) break;
    RangeCursor from(ListOf(node), range);
    size += from.cursor.Skip(from.end(), limit - size);
  }
  return size;
}

}  // namespace adamini::nucleus
