#include "nucleus/commands/record_reader.h"

#include <utility>

#include "nucleus/commands/formats.h"
#include "nucleus/commands/multifetch.h"

namespace adamini::nucleus {

void ReportLengths(Call& call, size_t compressed, std::span<const OutputBuffer> buffers) {
  if (call.result == Call::Result::kLengths) return;
  call.result = Call::Result::kLengths;
  call.compressed_length = compressed;
  for (const OutputBuffer& buffer : buffers) call.decompressed_length += buffer.used;
}

Response RecordReader::TranslateFormat(bool by_position) {
  RETURN_IF_FAILED(FindFormat(ctx_, file_.file().schema, &format_));
  return PrepareFormatContext(ctx_, &file_, *format_, by_position);
}

Response RecordReader::Expand(const storage::StoredRecord& record,
                              std::span<OutputBuffer> buffers) {
  ctx_.CountRecord(record.place);
  WorkArea& work = ctx_.user.work;
  const std::string_view compressed = file_.Plain(record.bytes, &work.before_bytes);
  RETURN_IF_FAILED(format_->Expand(compressed, buffers, work.format));
  if (ctx_.call.result != Call::Result::kLengths) {
    ReportLengths(ctx_.call, format_->selects_nothing() ? 0 : compressed.size(), buffers);
  }
  return {};
}

// The hold comes first: another user may yet back out of deleting the record.
Response RecordReader::ReadOne(Isn isn) {
  RETURN_IF_FAILED(ctx_.call.Reach(isn));
  HoldReceipt receipt;
  if (hold_.kind != HoldKind::kNone && isn != 0) {
    RETURN_IF_FAILED(AcquireHold(ctx_, {file_.number(), isn}, hold_, &receipt));
  }
  const storage::StoredRecord record = file_.stored().data().Find(isn);
  Response response;
  if (!record) {
    response = ctx_.Fail({Rsp::kInvalidIsn}, "there is no record with ISN ", isn);
  } else if (format_ != nullptr) {
    response = Expand(record, ctx_.call.records);
  }
  if (!response.ok()) TakeBackHold(ctx_, receipt);
  return response;
}

// After a wait, another record may be the next one.
Response RecordReader::HoldNext(RecordSource& source, storage::StoredRecord* record,
                                HoldReceipt* receipt) {
  while (*record) {
    const Isn awaited = record->isn;
    RETURN_IF_FAILED(AcquireHold(ctx_, {file_.number(), awaited}, hold_, receipt));
    if (!receipt->waited || (*record = source.Peek()).isn == awaited) break;
    TakeBackHold(ctx_, std::exchange(*receipt, {}));
  }
  return {};
}

Response RecordReader::ReadNext(RecordSource& source, std::span<OutputBuffer> buffers, Isn* isn) {
  storage::StoredRecord record = source.Peek();
  HoldReceipt receipt;
  Response held = ctx_.call.Reach(record.isn, ctx_.call.result == Call::Result::kLengths);
  if (held.ok() && hold_.kind != HoldKind::kNone) held = HoldNext(source, &record, &receipt);
  *isn = record.isn;
  RETURN_IF_FAILED(held);
  if (!record) {
    reached_end_ = true;
    return {Rsp::kEndOfFile};
  }
  if (const Response response = Expand(record, buffers); !response.ok()) {
    TakeBackHold(ctx_, receipt);
    return response;
  }
  source.Advance();
  return {};
}

Response RecordReader::ReadFrom(RecordSource& source) {
  Call& call = ctx_.call;
  if (!IsMultifetch(call)) return ReadNext(source, call.records, &call.isn);

  Multifetch batch(ctx_);
  RETURN_IF_FAILED(batch.Start());
  Isn first = 0;
  Isn isn = 0;
  Response response;
  while (response.ok() && !batch.full()) {
    response = ReadNext(source, batch.room(), &isn);
    if (batch.empty()) first = isn;
    if (response.ok()) batch.Add(isn);
    ctx_.user.work.format.cut_to_fit = false;
  }
  call.isn = first;
  return batch.Finish(response, isn);
}

}  // namespace adamini::nucleus
