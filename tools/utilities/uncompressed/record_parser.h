#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "fdt/record/record.h"
#include "tools/utilities/uncompressed/architecture.h"
#include "tools/utilities/uncompressed/layout.h"

namespace adamini::tools {

// Takes uncompressed records apart. The FDT must outlive it.
class RecordParser {
 public:
  RecordParser(const fdt::Fdt& fdt, Layout layout, Architecture architecture, uint32_t max_count)
      : fdt_(fdt),
        layout_(std::move(layout)),
        architecture_(std::move(architecture)),
        max_count_(max_count) {}

  // Fills `record`, normalised, from `bytes`, whose fields begin at `start`.
  Rejection Parse(std::string_view bytes, size_t start, fdt::Record& record);

  // What followed the last field of the last record.
  std::string_view surplus() const { return input_.substr(offset_); }
  // Whether the text so far was padded with the other code's blanks more often than with its own.
  bool suspects_other_code() const { return foreign_padding_ > own_padding_; }

 private:
  struct Position {
    uint32_t occurrence = 1;
    uint32_t index = 1;
    bool beyond_count = false;
  };

  Rejection ParseSteps(const std::vector<LayoutStep>& steps, Position position);
  Rejection ParseLoop(const LayoutStep& step, Position position);
  Rejection ParseStep(const LayoutStep& step, Position position);
  Rejection Take(const LayoutStep& step, std::string_view& bytes);
  Rejection StoreValue(const LayoutStep& step, Position position, std::string_view bytes);
  Rejection StoreCount(const LayoutStep& step, Position position, uint64_t count);
  Rejection StoreNulls();

  const fdt::Fdt& fdt_;
  Layout layout_;
  Architecture architecture_;
  uint32_t max_count_;

  std::string_view input_;
  size_t offset_ = 0;
  fdt::Record* record_ = nullptr;
  std::vector<int> sql_nulls_;
  std::string value_;
  uint64_t own_padding_ = 0;
  uint64_t foreign_padding_ = 0;
};

}  // namespace adamini::tools
