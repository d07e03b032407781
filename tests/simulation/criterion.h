// Random search criteria: their buffers, and their meaning as a test of one record.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tests/simulation/generator.h"
#include "tests/simulation/model.h"

namespace adamini::simulation {

// The values between two ends, either of which may be missing.
struct Range {
  bool Contains(const Value& value) const;

  std::optional<Value> low, high;
  bool with_low = true;
  bool with_high = true;
};

// A saved ISN list that a criterion may name.
struct NamedList {
  uint32_t cid;
  const Isns* isns;
};

// Writes a search buffer and its value buffer.
class SearchWriter {
 public:
  SearchWriter(testing::Random& random, Generator& generator, const File& file)
      : random_(random), generator_(generator), file_(file) {}

  // Mostly a value that some record has, so that searches have hits.
  Value LikelyValue(FieldId field);

  // Each writes an expression and returns the values that it selects.
  Range Comparison(FieldId field, int occurrence, std::string_view comparator);
  Range FromTo(FieldId field, int occurrence, bool may_exclude_ends);

  void NullIndicator(FieldId field, bool is_null);

  const Dialect& dialect() const { return generator_.dialect(); }
  void Text(std::string_view text) { sb_ += text; }

  std::string sb() const { return sb_ + "."; }
  const std::string& vb() const { return vb_; }

 private:
  void Operand(FieldId field, int occurrence, const Value& value, std::string_view comparator);

  testing::Random& random_;
  Generator& generator_;
  const File& file_;
  std::string sb_, vb_;
};

// A tree of the connectors Y, R, D and O, from the loosest to the tightest, over conditions.
class Criterion {
 public:
  Criterion(testing::Random& random, SearchWriter& writer, const std::vector<NamedList>& lists);

  // Tries every record. A list may also contribute ISNs whose records are gone.
  Isns Select(const File& file) const;

 private:
  struct Node {
    bool Matches(Isn isn, const Record* record) const;

    std::vector<Node> children;
    bool needs_all = false;
    const Isns* list = nullptr;
    FieldId field = kKey;
    int occurrence = 0;  // 0 is any.
    std::optional<bool> is_sql_null;
    bool finds_null = false;  // Although the field suppresses it.
    Range range;
    std::vector<Range> excluded;
  };

  Node Connect(size_t level);
  Node Alternatives();
  Node Condition(FieldId field, int occurrence);

  testing::Random& random_;
  SearchWriter& writer_;
  const std::vector<NamedList>& lists_;
  Isns listed_;
  Node root_;
};

}  // namespace adamini::simulation
