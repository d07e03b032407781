// MC. Each buffer starts with two 2-byte offsets from its start: of a part that the subcommands
// share, and of an array with each one's own offset. 0 is none. In the record buffer the control
// blocks follow these four bytes.
#include <optional>

#include "api/link/calls.h"
#include "api/link/control_block.h"
#include "api/link/stopwatch.h"

namespace adamini::api {
namespace {

using fdt::Response;
using fdt::Rsp;

constexpr size_t kHeaderSize = 4;

size_t OffsetOfBlock(size_t index) { return kHeaderSize + index * sizeof(CB_PAR); }

Response CheckSubcommands(const nucleus::Call& call) {
  const std::string_view blocks = call.FirstRecordSent();
  if (call.isn_quantity == 0 || blocks.size() < OffsetOfBlock(call.isn_quantity)) {
    return call.Fail({Rsp::kInvalidBufferLength, 2},
                     "the record buffer must hold as many control blocks as the ISN quantity says");
  }
  for (size_t i = 0; i < call.isn_quantity; ++i) {
    const std::string_view code =
        blocks.substr(OffsetOfBlock(i) + offsetof(CB_PAR, cb_cmd_code), 2);
    if (code == "BT" || code == "CL" || code == "OP" || code == "MC") {
      return call.Fail({Rsp::kInvalidCommand, 22}, "BT, CL, OP and MC cannot be subcommands");
    }
    if (code == "ET" && i + 1 != call.isn_quantity) {
      return call.Fail({Rsp::kInvalidCommand, 23}, "ET can only be the last subcommand");
    }
  }
  return {};
}

// A subcommand's part of a buffer: null if it has none, nothing if it lies outside.
std::optional<char*> PartOf(std::span<char> buffer, size_t index, size_t length) {
  if (buffer.size() < kHeaderSize) return nullptr;
  size_t start = storage::Load<uint16_t>(buffer.data());
  if (const size_t array = storage::Load<uint16_t>(&buffer[2]); array != 0) {
    if (array + 2 * (index + 1) > buffer.size()) return std::nullopt;
    if (const auto own = storage::Load<uint16_t>(&buffer[array + 2 * index])) start = own;
  }
  if (start == 0) return nullptr;
  if (start + length > buffer.size()) return std::nullopt;
  return buffer.data() + start;
}

// Returns the subcommand's response.
unsigned RunSubcommand(Caller& caller, const CB_PAR& main, const AcbBuffers& buffers,
                       size_t index) {
  char* const stored = buffers[CB_RBID] + OffsetOfBlock(index);
  const auto given = storage::Load<CB_PAR>(stored);
  CB_PAR control = given;
  control.cb_call_type = 0x30;
  control.alt_cb_file_nr = FileNumberOf(given);
  control.alt_cb_db_id = DatabaseIdOf(main);
  nucleus::Call call;
  AcbCall decoded(control, buffers);
  std::ignore = decoded.Decode(control, &call);
  const BufferUse use = BufferUseOf(call);
  const std::array<size_t, 5> sizes = BufferLengthsOf(main, buffers);
  const std::array<size_t, 5> lengths = BufferLengthsOf(control, buffers);
  AcbBuffers parts{};
  Response response;
  for (size_t i = 0; i < parts.size(); ++i) {
    if (((use.read | use.filled) >> i & 1) == 0 || lengths[i] == 0) continue;
    const std::optional<char*> part = PartOf({buffers[i], sizes[i]}, index, lengths[i]);
    parts[i] = part.value_or(nullptr);
    if (!part) response = {Rsp::kInvalidBufferLength, static_cast<uint16_t>(i + 1)};
  }
  if (response.ok()) {
    CallWithAcb(caller, control, parts);
  } else {
    AcbCall::Encode(call, response, 0, control);
    caller.error.Note(call, response);
  }
  control.cb_call_type = given.cb_call_type;
  control.cb_un = given.cb_un;
  storage::Put(stored, control);
  return control.cb_return_code;
}

}  // namespace

[[gnu::noinline]] void CallMany(Caller& caller, CB_PAR& control, const AcbBuffers& buffers) {
  const Stopwatch stopwatch;
  caller.error.Clear();
  nucleus::Call call;
  call.explanation = caller.error.explanation();
  AcbCall decoded(control, buffers);
  Response response = decoded.Decode(control, &call);
  if (response.ok()) response = CheckSubcommands(call);
  if (!response.ok()) caller.error.Note(call, response);
  for (uint32_t i = 0; response.ok() && i < call.isn_quantity; ++i) {
    if (RunSubcommand(caller, control, buffers, i) == 0) continue;
    // Additions 2 then has the subcommand's number, and the offset of its control block.
    response = {.code = Rsp::kSubcommandFailed,
                .subcode = static_cast<uint16_t>(OffsetOfBlock(i)),
                .offset = i + 1};
    caller.error.Set(
        nucleus::Words("MC: response 16, subcommand ", i + 1, ": ", caller.error.Text()));
  }
  AcbCall::Encode(call, response, stopwatch.Nanoseconds(), control);
}

}  // namespace adamini::api
