// What COMPRESS and DECOMPRESS share: the uncompressed records' shape, and the rejects.
#pragma once

#include <cstdint>
#include <string_view>

#include "absl/status/statusor.h"
#include "fdt/definition/file_definition.h"
#include "tools/utilities/frame/job.h"
#include "tools/utilities/uncompressed/architecture.h"
#include "tools/utilities/uncompressed/layout.h"

namespace adamini::tools {

inline constexpr size_t kIsnSize = 4;

absl::Status Compress(Job& job, const Statement& statement);
absl::Status Decompress(Job& job, const Statement& statement);

// By FORMAT, or else by MUPECOUNT and NULL_VALUE.
absl::StatusOr<Layout> LayoutOf(const fdt::FileDefinition& definition, const Statement& statement);

// The RECFM and LRECL of the cards, which are those of the uncompressed file.
absl::StatusOr<DataSet> StatedAttributes(const Statement& statement);

// Lists rejected records and writes them to FEHL, if that is given, in the layout of version 7:
// field (2), offset (2), record number or ISN (4), PE index (1), response (1), zero (2), record.
class Rejects {
 public:
  // `architecture` spells the field's name and must outlive this.
  static absl::StatusOr<Rejects> Open(Job& job, const Architecture& architecture);

  absl::Status Add(const Rejection& rejection, std::string_view place, uint64_t number,
                   std::string_view record);
  // Lists the totals. Rejects make the return code 4.
  void Conclude(uint64_t accepted, std::string_view hint);

 private:
  Rejects(Job& job, const Architecture& architecture) : job_(&job), architecture_(&architecture) {}

  Job* job_;
  const Architecture* architecture_;
  RecordWriter* file_ = nullptr;
  uint64_t count_ = 0;
};

}  // namespace adamini::tools
