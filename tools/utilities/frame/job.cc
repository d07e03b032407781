#include "tools/utilities/frame/job.h"

#include "tools/cli/subcommand.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {

absl::StatusOr<std::vector<std::unique_ptr<ContainerReader>>> Job::OpenContainers(
    std::string_view dd, const ContainerFormat& format) const {
  ASSIGN_OR_FAIL(const std::vector<DataSet> parts, dds_.Input(dd));
  std::vector<std::unique_ptr<ContainerReader>> readers;
  for (const DataSet& part : parts) {
    ASSIGN_OR_FAIL(readers.emplace_back(), ContainerReader::Open(part, format));
  }
  return readers;
}

template <typename File>
absl::StatusOr<File*> Job::Create(absl::StatusOr<DataSet> data_set, bool executable) {
  RETURN_IF_FAILED(data_set.status());
  auto file = std::make_unique<File>(*std::move(data_set));
  RETURN_IF_FAILED(file->Open(executable));
  File* created = file.get();
  outputs_.push_back(std::move(file));
  return created;
}

absl::StatusOr<ContainerWriter*> Job::CreateContainer(std::string_view dd,
                                                      const ContainerFormat& format) {
  ASSIGN_OR_FAIL(DataSet data_set, dds_.Output(dd));
  return CreateContainer(std::move(data_set), format);
}

absl::StatusOr<ContainerWriter*> Job::CreateContainer(DataSet data_set,
                                                      const ContainerFormat& format) {
  ASSIGN_OR_FAIL(ContainerWriter* const writer, Create<ContainerWriter>(std::move(data_set)));
  RETURN_IF_FAILED(writer->Begin(format));
  return writer;
}

absl::StatusOr<RecordWriter*> Job::CreateRecords(std::string_view dd, const DataSet& stated) {
  return Create<RecordWriter>(dds_.Output(dd, stated));
}

absl::StatusOr<OutputFile*> Job::CreateText(std::string_view dd, bool executable) {
  return Create<OutputFile>(dds_.Output(dd), executable);
}

absl::Status Job::CompleteOutputs() {
  for (const auto& output : outputs_) RETURN_IF_FAILED(output->Complete());
  return {};
}

std::string Job::AbandonOutputs() {
  std::string places;
  for (const auto& output : outputs_) {
    const std::string path = output->Abandon();
    if (!path.empty()) places += Text("; ", output->data_set().dd, " is complete, as ", path);
  }
  return places;
}

absl::Status Job::PublishOutputs() {
  RETURN_IF_FAILED(CompleteOutputs());
  if (!main_work_done_) NoteMainWork([] { return true; });
  for (const auto& output : outputs_) RETURN_IF_FAILED(output->Publish());
  outputs_.clear();
  return {};
}

void Job::Warn(std::string_view text) {
  return_code_ = ReturnCode::kWarning;
  const std::string line = Text("WARNING: ", text);
  report_.Line(line);
  if (report_.silent()) Fail(Printable(line));
}

}  // namespace adamini::tools
