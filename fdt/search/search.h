// The search buffer: compiled once, then bound to a value buffer for each call. The result is a
// tree that the nucleus evaluates. Failures name the field, the buffer and the offset.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "fdt/descriptor/descriptors.h"
#include "fdt/descriptor/record_keys.h"
#include "fdt/record/arena.h"
#include "fdt/response.h"
#include "fdt/search/key_range.h"
#include "fdt/value/settings.h"

namespace adamini::fdt {

// More terms than the 65535 bytes of an ACB's search buffer can hold. Beyond it: 61.
inline constexpr size_t kMaxSearchTerms = 32768;
// As many as Adabas allows. With five levels for each file, it bounds the depth of a tree.
inline constexpr size_t kMaxCouplings = 42;

// Stands for a set of ISNs of `file`.
struct SearchNode {
  enum class Kind : uint8_t {
    kRanges,     // those with a key of `descriptor` in `ranges`; if it is not indexed, use Matches
    kSqlNull,    // those in which the field `descriptor` is SQL null; use Matches
    kSavedList,  // the list kept under `command_id`
    kAnd,        // two or more children, none of them kAnd
    kOr,         // two or more children, none of them kOr
    // Those in which the indexed `descriptor` has any key that AppendKeys gives for `source` in
    // the records of the only child, which is of another file.
    kCoupled,
  };

  Kind kind = Kind::kRanges;
  uint16_t file = 0;
  uint16_t occurrence = 0;  // of kRanges: the only PE occurrence that counts, or 0 for any
  uint32_t offset = 0;      // of a leaf in the search buffer, for error reports
  std::array<char, 4> command_id = {};
  const Descriptor* descriptor = nullptr;
  const Descriptor* source = nullptr;
  std::span<const KeyRange> ranges;  // sorted, disjoint, each not empty; there may be none
  std::span<const SearchNode> children;
};

// A search with its values. It owns them until it is bound again, and refers to the Descriptors
// but not to the CompiledSearch. Keep one per user, so that steady calls allocate nothing.
struct BoundSearch {
  const SearchNode& root() const { return nodes.front(); }

  // A TR descriptor that was searched with a value as long as its keys: the result may be inexact.
  FieldName inexact;

  std::vector<SearchNode> nodes;
  std::vector<KeyRange> ranges;
  Arena keys;
  std::string scratch_value;
  std::string scratch_key;
};

// What L3, L6 and L9 read. Its keys belong to the BoundSearch.
struct SequenceRange {
  const Descriptor* descriptor = nullptr;  // the caller checks that it may be read in order
  uint16_t occurrence = 0;
  KeyRange range;  // may be empty
  // A lone value without a comparator: it says where to start, and does not stop a sequence that
  // turns round.
  bool start_only = false;
};

// Finds the other files of a soft coupling.
class SearchFiles {
 public:
  virtual ~SearchFiles() = default;
  // The failure, such as 17, becomes that of the search.
  virtual Response Find(uint16_t file, const Descriptors** descriptors) = 0;
};

// What the dialect decides. The defaults are Linux's.
struct SearchRules {
  bool range_comparators = true;  // the ends of an S range may have GE or GT, and LE or LT
};

struct SearchPlan;

// Immutable, so any number of threads may use one at once. The Descriptors must outlive it.
class CompiledSearch {
 public:
  // Reads `text` up to its period. Gives 60 or 61. With null `files`, a coupling gives 61.
  static Response Compile(uint16_t file, const Descriptors& descriptors, std::string_view text,
                          const SearchRules& rules, SearchFiles* files,
                          std::shared_ptr<const CompiledSearch>* search);

  explicit CompiledSearch(std::unique_ptr<const SearchPlan> plan);
  ~CompiledSearch();

  // The significant bytes, up to and including the period. Any buffer that starts with them
  // compiles to the same search.
  const std::string& text() const;
  // Whether it refers to the Descriptors of other files. Do not cache such a search.
  bool is_coupled() const;

  // Gives 52, 55, 56, 62 (too few bytes) or 61 (a range that starts above its end).
  Response Bind(std::string_view values, const BufferSettings& settings, BoundSearch* bound) const;

  // The same for L3, L6 and L9; 61 unless it is one value or one range. A value without a
  // comparator is where to start in the given direction; with EQ it is the only one read.
  Response BindSequence(std::string_view values, const BufferSettings& settings, bool descending,
                        BoundSearch* bound, SequenceRange* sequence) const;

 private:
  std::unique_ptr<const SearchPlan> plan_;
};

// Whether `record` is in the set of a kRanges or kSqlNull node; for an indexed descriptor, exactly
// if its inverted list would say so. `*scratch` is overwritten.
Response Matches(const SearchNode& leaf, const Record& record, const KeyContext& context,
                 KeyList* scratch, bool* matches);

}  // namespace adamini::fdt
