#pragma once

#include <bitset>
#include <map>
#include <memory>

#include "absl/status/statusor.h"
#include "nucleus/utility/record_scan.h"
#include "tools/utilities/frame/statement.h"

namespace adamini::tools {

// The records of a file as SORTSEQ, SELCRIT, SELVAL, STARTISN, NUMREC and CODE ask for them.
//
// In a descriptor's order a record comes once, at its first value, and those without any come last
// in ISN order. The flag MU repeats a record for each value, and NU leaves the last ones out.
class OrderedScan {
 public:
  static absl::StatusOr<OrderedScan> Open(nucleus::Administration& admin,
                                          const nucleus::LoadedFile& file,
                                          const Statement& statement);

  bool Next();
  uint32_t isn() const { return scan_->isn(); }
  fdt::Record& record() { return scan_->record(); }
  std::string_view compressed() const { return scan_->compressed(); }

  const std::string& order() const { return order_; }  // in words

 private:
  // A page of the set of ISNs seen; only pages that have one exist.
  static constexpr uint32_t kPageSize = 4096;

  bool FirstVisit(uint32_t isn);

  std::unique_ptr<nucleus::RecordScan> scan_;
  std::unique_ptr<nucleus::RecordScan> rest_;  // for the records that the descriptor lacks
  std::string order_;
  bool by_descriptor_ = false;
  bool repeat_ = false;
  uint64_t left_ = 0;
  uint64_t unseen_ = 0;
  std::map<uint32_t, std::bitset<kPageSize>> seen_;
};

}  // namespace adamini::tools
