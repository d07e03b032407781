// Hold, then read: the steps that L1 to L6 and the searches share.
#pragma once

#include "nucleus/holds/holding.h"

namespace adamini::nucleus {

// The order in which a command reads.
class RecordSource {
 public:
  // The record that comes next as the file is now, or none. The position stays.
  virtual storage::StoredRecord Peek() = 0;
  // Moves past the record last peeked at. The file has not changed since.
  virtual void Advance() = 0;

 protected:
  ~RecordSource() = default;
};

class RecordReader {
 public:
  // L4, L5, L6 and S4 hold.
  explicit RecordReader(Context& ctx)
      : ctx_(ctx), hold_(ctx.call.code[1] >= '4' ? HoldRequest::From(ctx.call) : HoldRequest()) {}

  Response OpenFileToRead() { return OpenFile(ctx_, ctx_.call.file, hold_.intent(), &file_); }
  Response TranslateFormat(bool by_position = false);
  FileAccess& file() { return file_; }
  const HoldRequest& hold() const { return hold_; }

  // Gives 113 if there is no such record. Without a format it only holds.
  Response ReadOne(Isn isn);
  // One record, or a multifetch.
  Response ReadFrom(RecordSource& source);
  // The source ran out, whether the response or a multifetch entry says so.
  bool reached_end() const { return reached_end_; }

 private:
  Response ReadNext(RecordSource& source, std::span<OutputBuffer> buffers, Isn* isn);
  Response HoldNext(RecordSource& source, storage::StoredRecord* record, HoldReceipt* receipt);
  Response Expand(const storage::StoredRecord& record, std::span<OutputBuffer> buffers);

  Context& ctx_;
  HoldRequest hold_;
  FileAccess file_;
  const fdt::CompiledFormat* format_ = nullptr;
  bool reached_end_ = false;
};

// Describes the record that `buffers` hold in the control block, unless one has been already.
void ReportLengths(Call& call, size_t compressed, std::span<const OutputBuffer> buffers);

}  // namespace adamini::nucleus
