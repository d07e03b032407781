#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "fdt/record/record.h"
#include "tools/utilities/uncompressed/architecture.h"
#include "tools/utilities/uncompressed/layout.h"

namespace adamini::tools {

// Makes uncompressed records.
class RecordBuilder {
 public:
  RecordBuilder(Layout layout, Architecture architecture)
      : layout_(std::move(layout)), architecture_(std::move(architecture)) {}

  // Appends the fields of `record`, which holds its large objects itself, to `out`.
  Rejection Build(const fdt::Record& record, std::string& out);

  // How many SQL nulls have been written as empty values, for want of an indicator.
  uint64_t lost_nulls() const { return lost_nulls_; }

 private:
  Rejection BuildSteps(const std::vector<LayoutStep>& steps, uint32_t occurrence, uint32_t index);
  Rejection BuildStep(const LayoutStep& step, uint32_t occurrence, uint32_t index);
  Rejection AppendValue(const LayoutStep& step, fdt::Value value);
  Rejection AppendNumber(uint64_t number, uint32_t size, std::string_view what);
  uint32_t CountOf(const LayoutStep& step, uint32_t occurrence) const;
  bool HasIndicator(int field) const;

  Layout layout_;
  Architecture architecture_;
  const fdt::Record* record_ = nullptr;
  std::string* out_ = nullptr;
  std::string bytes_;
  uint64_t lost_nulls_ = 0;
};

}  // namespace adamini::tools
