#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "absl/status/status.h"
#include "tools/utilities/audit/request.h"
#include "tools/utilities/frame/job.h"
#include "tools/utilities/plog/record_images.h"
#include "tools/utilities/uncompressed/record_builder.h"

namespace adamini::tools {

// Carries out ADASEL's requests on the entries of a log.
class Selector {
 public:
  // `files` has every file of the selection. All must outlive this.
  Selector(Job& job, const Selection& selection, std::map<uint32_t, RecordImages>& files)
      : job_(job), selection_(selection), files_(files) {}

  absl::Status CreateOutputs();
  absl::Status Take(const LoggedEntry& logged);
  void Conclude();

 private:
  struct Output {
    RecordWriter* file = nullptr;
    uint64_t records = 0;
  };

  absl::Status TakeChange(const LoggedEntry& logged, const storage::Change& change);
  absl::Status Offer(Request::Wanted kind, const Event& event);
  absl::Status Perform(const std::vector<Action>& actions, const Event& event);
  void Show(const Action& action, const Event& event);
  absl::Status Write(const Action& action, const Event& event);

  Job& job_;
  const Selection& selection_;
  std::map<uint32_t, RecordImages>& files_;
  std::map<std::string, Output> outputs_;
  std::map<storage::FileNumber, RecordBuilder> builders_;
  uint64_t selected_ = 0;
  uint64_t incomplete_ = 0;  // records written without a long value
};

}  // namespace adamini::tools
