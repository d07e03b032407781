// ADACDC's results. A record of CDCOUT has this prefix, with offsets as counted from its RDW:
//
//   4 "CDCO"   8 zero (2)   10 file (2)   12 ISN (4)   16 length of the data (4)
//   20 the last updater's Adabas ID (28)   48 ChangeType   49 0x80 if a large object is unknown
//   50 version   51 zero   52 commit time as a store clock (8)   60 the log's block (8)
#pragma once

#include <string>
#include <vector>

#include "fdt/record/record.h"
#include "tools/utilities/capture/extract.h"
#include "tools/utilities/uncompressed/architecture.h"

namespace adamini::tools {

struct CapturedChange {
  ChangeType type = ChangeType::kUpdated;
  storage::FileNumber file{};
  storage::Isn isn = 0;
  ChangeOrigin origin;
  const fdt::Record* record = nullptr;  // null for a file's event
  std::vector<fdt::FieldName> unknown;  // large objects that are given as empty
  std::string description;
};

class ChangeWriter {
 public:
  // Writes to whichever of CDCOUT and CDCJSON the job has.
  static absl::StatusOr<std::unique_ptr<ChangeWriter>> Create(Job& job, const Statement& statement);

  virtual ~ChangeWriter() = default;
  virtual absl::Status Write(const CapturedChange& change) = 0;
};

}  // namespace adamini::tools
