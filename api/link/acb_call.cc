#include "api/link/acb_call.h"

#include "api/link/control_block.h"
#include "nucleus/commands/multifetch.h"

namespace adamini::api {
namespace {

using fdt::Response;

// Call types. With any other, the file number and the database ID have a byte each.
constexpr unsigned char kTwoByteNumbers = 0x30;
constexpr unsigned char kPhysicalCall = 0x04;

constexpr uint64_t kNanosecondsPerUnit = 16'000;
constexpr size_t kMultifetchLimit = 32 << 10;

bool HasTwoByteFile(const CB_PAR& control) {
  return control.cb_call_type == kTwoByteNumbers || control.cb_call_type == kPhysicalCall ||
         control.alt_cb_file_nr == nucleus::kEventFile;
}

Response CheckMultifetchLengths(const nucleus::Call& call, const std::array<size_t, 2>& lengths) {
  if (call.code[0] != 'L' || (call.code[1] != '2' && call.code[1] != '5')) return {};
  for (const int buffer : {CB_FBID, CB_RBID}) {
    if (lengths[buffer] < kMultifetchLimit) continue;
    return call.Fail({fdt::Rsp::kInvalidBufferLength, static_cast<uint16_t>(buffer + 1)},
                     "with an ACB, the format and record buffers of an L2 or L5 multifetch must "
                     "be shorter than 32 KB");
  }
  return {};
}

}  // namespace

unsigned DatabaseIdOf(const CB_PAR& control) {
  if (control.cb_call_type == kTwoByteNumbers) return control.alt_cb_db_id;
  if (control.cb_call_type == kPhysicalCall) return LoadField<uint16_t>(control.cb_user_area);
  return HasTwoByteFile(control) ? 0 : control.cb_db_id;
}

uint32_t FileNumberOf(const CB_PAR& control) {
  return HasTwoByteFile(control) ? control.alt_cb_file_nr : control.cb_file_nr;
}

std::array<size_t, 5> BufferLengthsOf(const CB_PAR& control, const AcbBuffers& buffers) {
  const auto length = [&](int buffer, size_t stated) {
    return buffers[buffer] != nullptr ? stated : 0;
  };
  return {length(CB_FBID, control.cb_fmt_buf_lng), length(CB_RBID, control.cb_rec_buf_lng),
          length(CB_SBID, control.cb_sea_buf_lng), length(CB_VBID, control.cb_val_buf_lng),
          length(CB_IBID, control.cb_isn_buf_lng)};
}

AcbCall::AcbCall(const AcbBuffers& buffers, const std::array<size_t, 5>& lengths)
    : format_(buffers[CB_FBID], lengths[CB_FBID]),
      record_{buffers[CB_RBID], lengths[CB_RBID]},
      record_sent_{{record_.data, record_.size}},
      search_(buffers[CB_SBID], lengths[CB_SBID]),
      value_(buffers[CB_VBID], lengths[CB_VBID]),
      isns_{buffers[CB_IBID], lengths[CB_IBID]} {}

Response AcbCall::Decode(const CB_PAR& control, nucleus::Call* call) {
  call->code = LoadField<nucleus::CommandCode>(control.cb_cmd_code);
  call->option1 = OptionOf(control.cb_cop1);
  call->option2 = OptionOf(control.cb_cop2);
  call->database_id = DatabaseIdOf(control);
  call->file = FileNumberOf(control);
  call->password = LoadField<nucleus::Additions>(control.cb_add3);
  call->additions4 = LoadField<nucleus::Additions>(control.cb_add4);
  call->additions5 = LoadField<nucleus::Additions>(control.cb_add5);
  call->command_id = LoadField<nucleus::CommandId>(control.cb_cmd_id);
  call->isn = control.cb_isn;
  call->isn_lower_limit = control.cb_isn_ll;
  call->isn_quantity = control.cb_isn_quantity;
  call->additions1 = LoadField<nucleus::Additions>(control.cb_add1);

  call->formats = {&format_, format_.empty() ? 0U : 1U};
  call->records = {&record_, 1};
  call->records_sent = {&record_sent_, 1};
  call->search = search_;
  call->value = value_;
  call->isns = &isns_;
  call->isns_sent = {isns_.data, isns_.size};
  call->multifetch = {&isns_, 1};
  return nucleus::IsMultifetch(*call)
             ? CheckMultifetchLengths(*call, {format_.size(), record_.size})
             : Response();
}

void AcbCall::Encode(const nucleus::Call& call, Response response, uint64_t nanoseconds,
                     CB_PAR& control) {
  control.cb_return_code = static_cast<uint16_t>(response.code);
  control.cb_cmd_time = (nanoseconds + kNanosecondsPerUnit - 1) / kNanosecondsPerUnit;
  EncodeAdditions2(call, response, control.cb_add2);
  EncodeSecrets(call, control.cb_add3, control.cb_add4);
  if (!nucleus::ReturnsResults(response)) return;
  PutField(control.cb_cmd_id, call.command_id);
  control.cb_isn = call.isn;
  control.cb_isn_ll = call.isn_lower_limit;
  control.cb_isn_quantity = call.isn_quantity;
  PutField(control.cb_add1, call.additions1);
}

BufferUse BufferUseOf(const nucleus::Call& call) {
  constexpr unsigned kFormat = 1U << CB_FBID;
  constexpr unsigned kRecord = 1U << CB_RBID;
  constexpr unsigned kSearch = 1U << CB_SBID | 1U << CB_VBID;
  constexpr unsigned kIsns = 1U << CB_IBID;
  const auto when = [](bool condition, unsigned buffers) { return condition ? buffers : 0; };
  const unsigned table = when(nucleus::IsMultifetch(call), kIsns);
  const unsigned user_data = when(call.option2 == 'E', kRecord);
  const unsigned hold_list = when(call.option1 == 'M' || call.option1 == 'P', kIsns);
  const unsigned adam_key = when(call.option2 == 'V', kSearch);
  const bool positions = call.option2 == 'A' || call.option2 == 'D' || call.option2 == 'V';
  const bool from_buffer = nucleus::IsBlank(std::span(call.additions4).first(4));
  const std::pair<std::string_view, BufferUse> uses[] = {
      {"L1L2L4L5", {kFormat, kRecord | table}},
      {"L3L6", {kFormat | when(positions, kSearch), kRecord | table}},
      {"L9", {kFormat | kSearch, kRecord | table}},
      {"LFRE", {0, kRecord}},
      {"S1S2S4", {kFormat | kSearch, kRecord | kIsns}},
      {"S5S8", {0, kIsns}},
      {"S9", {when(from_buffer, kIsns), kIsns}},
      {"N1N2", {kFormat | kRecord, 0}},
      {"A1A4", {kFormat | kRecord | adam_key, 0}},
      {"E1E4", {adam_key, 0}},
      {"OP", {kRecord, user_data}},
      {"CLC3", {user_data, 0}},
      {"ET", {user_data | hold_list, 0}},
      {"BT", {hold_list, 0}},
      {"C5", {kRecord, 0}},
  };
  for (const auto& [codes, use] : uses) {
    for (size_t i = 0; i < codes.size(); i += 2) {
      if (codes[i] == call.code[0] && codes[i + 1] == call.code[1]) return use;
    }
  }
  return {};
}

}  // namespace adamini::api
