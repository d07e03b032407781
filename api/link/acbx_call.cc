#include "api/link/acbx_call.h"

#include <utility>

#include "api/link/control_block.h"

namespace adamini::api {
namespace {

using fdt::BufferType;
using fdt::Response;
using fdt::Rsp;

constexpr uint64_t kLongestBuffer = INT32_MAX;
constexpr size_t kMaxAbds = 32767;
// The subcodes of responses 146 and 253 count the types in this order, from 1.
constexpr std::string_view kTypes = "FRSVIUPM";
// The vendor's own components send these.
constexpr std::string_view kInternalTypes = "OXZ";

// A number beyond 32 bits must not turn into a small one.
uint32_t Narrow(uint64_t number) { return std::min<uint64_t>(number, UINT32_MAX); }

void Update(adamini_uint64& field, uint32_t value) {
  if (value != Narrow(field)) field = value;
}

bool IsAbd(const ABD* abd) {
  return abd != nullptr && abd->abdver[0] == 'G' && abd->abdlen == L_ABD;
}

Response CheckAbd(const ABD* abd, const nucleus::Call& call) {
  if (abd == nullptr || abd->abdver[0] != 'G') {
    return call.Fail({Rsp::kInvalidCall, 11}, "an ABD is null, or its version is not G2");
  }
  if (abd->abdlen != L_ABD) return call.Fail({Rsp::kInvalidCall, 20}, "an ABD's length is not 48");
  if (abd->abdloc != ABDQIND && abd->abdloc != ABDQSTD && abd->abdloc != 0) {
    return call.Fail({Rsp::kInvalidCall, 16}, "an ABD's location is neither I nor blank");
  }
  const auto type = static_cast<char>(abd->abdid);
  if (abd->abdsend <= abd->abdsize && abd->abdsize <= kLongestBuffer &&
      (abd->abdsize == 0 || DataOf(*abd) != nullptr)) {
    return {};
  }
  const auto subcode = static_cast<uint16_t>(kTypes.find(type) + 1);
  if (abd->abdsend <= abd->abdsize && abd->abdsize <= kLongestBuffer) {
    return call.Fail({Rsp::kInvalidCall, subcode, {}, BufferType{type}},
                     "an ABD has a size, and no address");
  }
  return call.Fail({Rsp::kInvalidBufferLength, subcode, {}, BufferType{type}},
                   "an ABD sends more than its size, or its size is 2 GB or more");
}

Response CheckControlBlock(const ACBX& control, size_t abd_count, const nucleus::Call& call) {
  if (control.acbxver[0] != 'F' || control.acbxver[1] != '2' || control.acbxlen != L_ACBX) {
    return call.Fail({Rsp::kInvalidCall, 11}, "an ACBX has the version F2 and the length 192");
  }
  // With call type 4, a nucleus ID stands in the second reserved field.
  if (control.acbxrsv1 != 0 || (control.acbxrsv2 != 0 && control.acbxtyp != 4) ||
      LoadField<uint32_t>(control.acbxrsv3) != 0) {
    return call.Fail({Rsp::kInvalidCall, 19}, "the reserved fields of an ACBX must be zero");
  }
  if (abd_count <= kMaxAbds) return {};
  return call.Fail({Rsp::kInvalidCall, 18}, "a call has 0 to 32767 ABDs");
}

void DecodeFields(const ACBX& control, nucleus::Call* call) {
  call->code = LoadField<nucleus::CommandCode>(control.acbxcmd);
  call->option1 = OptionOf(control.acbxcop1);
  call->option2 = OptionOf(control.acbxcop2);
  call->option3 = OptionOf(control.acbxcop3);
  call->database_id = control.acbxdbid;
  call->file = control.acbxfnr == static_cast<uint32_t>(-4) ? nucleus::kEventFile : control.acbxfnr;
  call->password = LoadField<nucleus::Additions>(control.acbxadd3);
  call->additions4 = LoadField<nucleus::Additions>(control.acbxadd4);
  call->additions5 = LoadField<nucleus::Additions>(control.acbxadd5);
  call->command_id = LoadField<nucleus::CommandId>(control.acbxcid);
  call->isn = Narrow(control.acbxisn);
  call->isn_lower_limit = Narrow(control.acbxisl);
  call->isn_quantity = Narrow(control.acbxisq);
  call->additions1 = LoadField<nucleus::Additions>(control.acbxadd1);
}

}  // namespace

char* DataOf(const ABD& abd) {
  return abd.abdloc == ABDQIND ? static_cast<char*>(abd.abdaddr)
                               : reinterpret_cast<char*>(const_cast<ABD*>(&abd + 1));
}

Response AcbxCall::Take(const ABD* abd, nucleus::Call* call) {
  RETURN_IF_FAILED(CheckAbd(abd, *call));
  const fdt::OutputBuffer room{DataOf(*abd), abd->abdsize};
  const std::string_view sent(room.data, abd->abdsend);
  const auto type = static_cast<char>(abd->abdid);
  bool repeated = false;
  if (type == ABDQFB) {
    formats_.push_back(sent);
  } else if (type == ABDQRB) {
    records_.push_back(room);
    records_sent_.push_back({sent});
  } else if (type == ABDQMB) {
    multifetch_.push_back(room);
  } else if (type == ABDQSB || type == ABDQVB) {
    std::string_view& single = type == ABDQSB ? call->search : call->value;
    repeated = !sent.empty() && !std::exchange(single, sent).empty();
  } else if (type == ABDQIB) {
    repeated = room.size != 0 && std::exchange(isns_, room).size != 0;
    if (room.size != 0) call->isns_sent = sent;
  } else if (type == ABDQPB || type == ABDQUI) {
    repeated = room.size != 0 && std::exchange(type == ABDQPB ? has_performance_ : has_user_, true);
  } else if (kInternalTypes.find(type) == std::string_view::npos) {
    return call->Fail({Rsp::kInvalidCall, 9}, "an ABD's type is none of F, R, M, S, V, I, P and U");
  }
  if (!repeated) return {};
  return call->Fail({Rsp::kInvalidBufferLength,
                     static_cast<uint16_t>(kTypes.find(type) + 1),
                     {},
                     BufferType{type},
                     2},
                    "only format, record and multifetch buffers have several segments");
}

Response AcbxCall::Decode(const ACBX& control, std::span<ABD* const> abds, nucleus::Call* call) {
  DecodeFields(control, call);
  decoded_ = has_performance_ = has_user_ = false;
  formats_.clear();
  records_.clear();
  records_sent_.clear();
  multifetch_.clear();
  isns_ = {};
  call->isns = &isns_;
  RETURN_IF_FAILED(CheckControlBlock(control, abds.size(), *call));
  for (const ABD* abd : abds) RETURN_IF_FAILED(Take(abd, call));
  if (!std::all_of(formats_.begin(), formats_.end(), [](auto text) { return text.empty(); })) {
    call->formats = formats_;
  }
  call->records = records_;
  call->records_sent = records_sent_;
  call->multifetch = multifetch_;
  decoded_ = true;
  return {};
}

void AcbxCall::Encode(const nucleus::Call& call, Response response, uint64_t nanoseconds,
                      ACBX& control, std::span<ABD* const> abds) const {
  control.acbxrsp = static_cast<uint16_t>(response.code);
  control.acbxerra = response.offset;
  PutField(control.acbxerrb, response.field);
  control.acbxerrc = response.subcode;
  control.acbxerrd = static_cast<unsigned char>(response.buffer);
  // The manual has the segment's number in the first of these, and clients read the second.
  control.acbxerre = std::min<uint16_t>(response.segment, UINT8_MAX);
  control.acbxerrf = response.segment;
  control.acbxcmdt = nanoseconds * 4096 / 1000;
  EncodeAdditions2(call, response, control.acbxadd2);
  EncodeSecrets(call, control.acbxadd3, control.acbxadd4);
  if (nucleus::ReturnsResults(response)) {
    PutField(control.acbxcid, call.command_id);
    Update(control.acbxisn, call.isn);
    Update(control.acbxisl, call.isn_lower_limit);
    Update(control.acbxisq, call.isn_quantity);
    PutField(control.acbxadd1, call.additions1);
  }
  const bool delivers = decoded_ && response.code <= Rsp::kWarning;
  if (delivers && call.result == nucleus::Call::Result::kLengths) {
    control.acbxlcmp = call.compressed_length;
    control.acbxldec = call.decompressed_length;
  }
  size_t record = 0;
  size_t table = 0;
  for (ABD* abd : abds.size() <= kMaxAbds ? abds : std::span<ABD* const>()) {
    if (!decoded_ && !IsAbd(abd)) continue;
    abd->abdrecv = 0;
    if (!delivers) continue;
    if (abd->abdid == ABDQRB) abd->abdrecv = records_[record++].used;
    if (abd->abdid == ABDQMB) abd->abdrecv = multifetch_[table++].used;
    if (abd->abdid == ABDQIB && abd->abdsize != 0) abd->abdrecv = isns_.used;
  }
}

}  // namespace adamini::api
