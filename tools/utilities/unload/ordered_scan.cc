#include "tools/utilities/unload/ordered_scan.h"

#include "tools/utilities/frame/database.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {

using nucleus::RecordScan;

absl::StatusOr<OrderedScan> OrderedScan::Open(nucleus::Administration& admin,
                                              const nucleus::LoadedFile& file,
                                              const Statement& statement) {
  if (statement.Has("SELCRIT") != statement.Has("SELVAL")) {
    return Failure("SELCRIT and SELVAL go together");
  }
  RecordScan::Options options{.start_isn = static_cast<uint32_t>(statement.Number("STARTISN")),
                              .cipher_code = statement.String("CODE"),
                              .search_buffer = statement.String("SELCRIT"),
                              .value_buffer = statement.String("SELVAL")};
  if (statement.Has("SELCRIT") && !options.search_buffer.ends_with('.'))
    options.search_buffer += '.';
  const bool selects = statement.Has("SELCRIT") || statement.Has("STARTISN");
  OrderedScan scan;
  scan.order_ = statement.String("SORTSEQ", selects ? "ISN" : "physical");
  scan.left_ = statement.Number("NUMREC", UINT64_MAX);
  scan.unseen_ = file.stored->record_count();
  scan.repeat_ = statement.Has("MU");
  scan.by_descriptor_ = statement.Has("SORTSEQ") && scan.order_ != "ISN";
  if (scan.by_descriptor_) {
    const absl::StatusOr<const fdt::Descriptor*> descriptor = FindDescriptor(file, scan.order_);
    RETURN_IF_FAILED(Within("SORTSEQ", descriptor.status()));
    if (!statement.Has("NU")) {
      ASSIGN_OR_FAIL(scan.rest_, RecordScan::Open(admin, file.number, options));
    }
    options.order = RecordScan::Order::kDescriptor;
    options.descriptor = (*descriptor)->name;
  } else if (scan.order_ != "ISN") {
    options.order = RecordScan::Order::kPhysical;
  }
  ASSIGN_OR_FAIL(scan.scan_, RecordScan::Open(admin, file.number, options));
  return scan;
}

bool OrderedScan::Next() {
  while (left_ > 0) {
    if (scan_->Next()) {
      if (by_descriptor_ && !FirstVisit(isn()) && !repeat_) continue;
      --left_;
      return true;
    }
    if (rest_ == nullptr || unseen_ == 0) break;
    scan_ = std::move(rest_);
    repeat_ = false;
  }
  return false;
}

bool OrderedScan::FirstVisit(uint32_t isn) {
  std::bitset<kPageSize>& page = seen_[isn / kPageSize];
  if (page.test(isn % kPageSize)) return false;
  page.set(isn % kPageSize);
  --unseen_;
  return true;
}

}  // namespace adamini::tools
