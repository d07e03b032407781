#include "nucleus/commands/multifetch.h"

#include <algorithm>

namespace adamini::nucleus {
namespace {

constexpr size_t kCountSize = sizeof(uint32_t);

size_t OffsetOfEntry(size_t index) { return kCountSize + index * sizeof(Multifetch::Entry); }

}  // namespace

Response Multifetch::Start() {
  const Call& call = ctx_.call;
  if (call.option3 == 'Q' && call.code[1] >= '4' && call.code[1] <= '6') {
    return ctx_.Fail(ctx_.dialect().bad_option, "multifetch cannot be combined with option Q");
  }
  if (!call.multifetch.empty() &&
      call.multifetch.size() != std::max<size_t>(call.records.size(), 1)) {
    return ctx_.Fail({Rsp::kInvalidCommand, 1013}, "there are ", call.records.size(),
                     " record buffers and ", call.multifetch.size(), " multifetch buffers");
  }
  size_t smallest = call.multifetch.empty() ? 0 : SIZE_MAX;
  for (const OutputBuffer& table : call.multifetch) smallest = std::min(smallest, table.size);
  if (smallest < OffsetOfEntry(1)) {
    return ctx_.Fail({Rsp::kBufferTooShort, 2, {}, BufferType::kMultifetch, 1},
                     "the multifetch table (an ACB's ISN buffer) has ", smallest,
                     " bytes and needs ", OffsetOfEntry(1));
  }
  limit_ = (smallest - kCountSize) / sizeof(Entry);
  if (call.isn_lower_limit != 0) limit_ = std::min(limit_, call.isn_lower_limit);
  ctx_.user.work.segments.assign(call.records.begin(), call.records.end());
  return {};
}

void Multifetch::Add(Isn isn, uint32_t quantity) {
  const Call& call = ctx_.call;
  for (size_t i = 0; i < call.multifetch.size(); ++i) {
    uint32_t length = 0;
    if (i < call.records.size()) {
      OutputBuffer& segment = room()[i];
      length = segment.used;
      call.records[i].used += length;
      segment = {segment.data + length, segment.size - length, 0};
    }
    storage::Put(call.multifetch[i].data + OffsetOfEntry(count_), Entry{length, 0, isn, quantity});
  }
  ++count_;
}

Response Multifetch::Finish(Response response, Isn isn) {
  const Call& call = ctx_.call;
  // Responses 9 and 148 concern the records before, too.
  if (!response.ok() &&
      (empty() || response.code == Rsp::kBackedOut || response.code == Rsp::kNotActive)) {
    for (size_t i = 0; i < call.records.size(); ++i) call.records[i].used = room()[i].used;
    return response;
  }
  // A record that no longer fits is left for the next call.
  const bool reported = !response.ok() && response.code != Rsp::kBufferTooShort;
  const uint32_t entries = count_ + (reported ? 1 : 0);
  for (OutputBuffer& table : call.multifetch) {
    if (reported) {
      storage::Put(table.data + OffsetOfEntry(count_),
                   Entry{0, static_cast<uint32_t>(response.code), isn, 0});
    }
    storage::Put(table.data, entries);
    table.used = OffsetOfEntry(entries);
  }
  return {};
}

}  // namespace adamini::nucleus
