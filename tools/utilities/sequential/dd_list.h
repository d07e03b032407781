#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "tools/utilities/sequential/data_set.h"
#include "tools/utilities/sequential/dd_table.h"

namespace adamini::tools {

// What ADARUN says about block sizes.
struct BlockSizeDefaults {
  uint32_t qblksize = 0;
  std::string device = "3390";
};

// The DD statements of one run, checked against the utility's table. Names are asked for without
// DD and without a part number: "EBAND".
class DdList {
 public:
  static absl::StatusOr<DdList> Parse(std::string_view utility,
                                      const std::vector<std::string>& statements);

  void set_defaults(BlockSizeDefaults defaults) { defaults_ = std::move(defaults); }

  bool Has(std::string_view name) const { return entries_.contains(name); }

  // Every part of every name, as it was stated.
  std::vector<DataSet> Given() const;

  // The parts of an input in the order of reading, with their attributes completed. `stated` holds
  // the RECFM and LRECL of control cards, if any.
  absl::StatusOr<std::vector<DataSet>> Input(std::string_view name,
                                             const DataSet& stated = {}) const;
  absl::StatusOr<DataSet> Output(std::string_view name, const DataSet& stated = {}) const;

 private:
  struct Entry {
    DdRule rule;
    std::map<int, DataSet> parts;
    bool numbered = false;
    bool repeated = false;
  };

  absl::Status Add(const std::vector<DdRule>& rules, DataSet data_set);
  absl::Status CheckOutputsAreDistinct() const;
  absl::StatusOr<const Entry*> Find(std::string_view name) const;

  std::string utility_;
  std::map<std::string, Entry, std::less<>> entries_;
  BlockSizeDefaults defaults_;
};

}  // namespace adamini::tools
