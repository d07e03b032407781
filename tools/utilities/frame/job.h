#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "tools/utilities/frame/card.h"
#include "tools/utilities/frame/report.h"
#include "tools/utilities/frame/statement.h"
#include "tools/utilities/sequential/container_reader.h"
#include "tools/utilities/sequential/container_writer.h"
#include "tools/utilities/sequential/dd_list.h"
#include "tools/utilities/sequential/record_writer.h"

namespace adamini::tools {

// The exit status of a utility.
enum class ReturnCode : int {
  kSuccess = 0,
  kWarning = 4,
  kFailedLate = 16,     // after the main work was done
  kFailed = 20,         // under NOUSERABEND
  kAbendWithDump = 34,  // under ABEND34; no dump is written
  kAbend = 35,
  kReportLost = 36,
};

// One run of a utility: what it was given, its files and its listing.
class Job {
 public:
  Job(std::string_view utility, std::string location, DdList dds, std::vector<Card> cards,
      Report& report)
      : utility_(utility),
        location_(std::move(location)),
        dds_(std::move(dds)),
        cards_(std::move(cards)),
        report_(report) {}

  std::string_view utility() const { return utility_; }
  const std::string& location() const { return location_; }  // empty without --db
  const DdList& dds() const { return dds_; }
  // Without ADARUN's. They may hold passwords: see MaskSecrets.
  const std::vector<Card>& cards() const { return cards_; }
  Report& report() { return report_; }

  // Each part of a concatenated input, opened, in the order of the DD names.
  absl::StatusOr<std::vector<std::unique_ptr<ContainerReader>>> OpenContainers(
      std::string_view dd, const ContainerFormat& format) const;

  // The job owns its outputs. They get their names when the utility has succeeded.
  absl::StatusOr<ContainerWriter*> CreateContainer(std::string_view dd,
                                                   const ContainerFormat& format);
  absl::StatusOr<ContainerWriter*> CreateContainer(DataSet data_set, const ContainerFormat& format);
  absl::StatusOr<RecordWriter*> CreateRecords(std::string_view dd, const DataSet& stated = {});
  absl::StatusOr<OutputFile*> CreateText(std::string_view dd, bool executable = false);
  // Makes all outputs so far safe on disk, but not yet under their names.
  absl::Status CompleteOutputs();
  // Completes them, then names them in the order of their creation; the pointers die.
  absl::Status PublishOutputs();
  // After a late failure: keeps the complete outputs that lack their names, and says where they
  // are.
  std::string AbandonOutputs();

  // Lists the text, and makes the return code kWarning.
  void Warn(std::string_view text);
  ReturnCode return_code() const { return return_code_; }

  // A failure from now on gives kFailedLate if `is_done` then says so. It is asked when the
  // database is closed.
  void NoteMainWork(std::function<bool()> is_done) { main_work_done_ = std::move(is_done); }
  bool main_work_done() const { return main_work_done_ && main_work_done_(); }

 private:
  template <typename File>
  absl::StatusOr<File*> Create(absl::StatusOr<DataSet> data_set, bool executable = false);

  std::string_view utility_;
  std::string location_;
  DdList dds_;
  std::vector<Card> cards_;
  Report& report_;
  std::vector<std::unique_ptr<OutputFile>> outputs_;
  ReturnCode return_code_ = ReturnCode::kSuccess;
  std::function<bool()> main_work_done_;
};

}  // namespace adamini::tools
