#include "api/link/calls.h"

#include "api/adatcp/client.h"
#include "api/link/control_block.h"
#include "api/link/stopwatch.h"
#include "api/link/tracing.h"
#include "api/trace/trace.h"
#include "nucleus/fused.h"

namespace adamini::api {
namespace {

using fdt::Response;
using fdt::Rsp;

// Keeps the reason for adamini_last_error(). A database that cannot be reached is also reported on
// standard error, since a program that knows only Adabas would show nothing but 148.
[[gnu::cold, gnu::noinline]] void NoteFailure(Caller& caller, const nucleus::Call& call,
                                              Response response) {
  caller.error.Note(call, response);
  if (response.code != Rsp::kNotActive && response.code != Rsp::kCommunication) return;
  if (caller.error.explanation()->empty()) return;
  Router::Instance().ReportOnce(nucleus::Words("response ", static_cast<int>(response.code), ": ",
                                               *caller.error.explanation()));
}

Response ResponseOf(const ACBX& control) {
  return {Rsp{control.acbxrsp},
          control.acbxerrc,
          LoadField<fdt::FieldName>(control.acbxerrb),
          static_cast<fdt::BufferType>(control.acbxerrd),
          control.acbxerrf,
          static_cast<uint32_t>(control.acbxerra)};
}

[[gnu::noinline]] void CallServer(Caller& caller, adatcp::Client& server, const nucleus::Call& call,
                                  ACBX& control, std::span<ABD*> abds) {
  if (!server.Call(caller.id(), control, abds)) {
    *caller.error.explanation() = server.last_failure();
    EncodeSecrets(call, control.acbxadd3, control.acbxadd4);
  }
  if (control.acbxrsp != 0) NoteFailure(caller, call, ResponseOf(control));
}

ACBX ToAcbx(const CB_PAR& control) {
  ACBX extended;
  SETACBX(&extended);
  std::memcpy(extended.acbxcmd, control.cb_cmd_code, sizeof extended.acbxcmd);
  std::memcpy(extended.acbxcid, control.cb_cmd_id, L_CID);
  extended.acbxdbid = DatabaseIdOf(control);
  extended.acbxfnr = FileNumberOf(control);
  extended.acbxisn = control.cb_isn;
  extended.acbxisl = control.cb_isn_ll;
  extended.acbxisq = control.cb_isn_quantity;
  extended.acbxcop1 = control.cb_cop1;
  extended.acbxcop2 = control.cb_cop2;
  // Additions 1 to 5 lie side by side in both.
  std::memcpy(reinterpret_cast<char*>(&extended) + offsetof(ACBX, acbxadd1),
              reinterpret_cast<const char*>(&control) + offsetof(CB_PAR, cb_add1),
              offsetof(CB_PAR, cb_cmd_time) - offsetof(CB_PAR, cb_add1));
  return extended;
}

void TakeResults(const ACBX& extended, CB_PAR& control) {
  control.cb_return_code = extended.acbxrsp;
  std::memcpy(control.cb_cmd_id, extended.acbxcid, L_CID);
  control.cb_isn = extended.acbxisn;
  control.cb_isn_ll = extended.acbxisl;
  control.cb_isn_quantity = extended.acbxisq;
  std::memcpy(reinterpret_cast<char*>(&control) + offsetof(CB_PAR, cb_add1),
              reinterpret_cast<const char*>(&extended) + offsetof(ACBX, acbxadd1),
              offsetof(CB_PAR, cb_cmd_time) - offsetof(CB_PAR, cb_add1));
  constexpr uint64_t kUnit = 16 * 4096;
  control.cb_cmd_time = (extended.acbxcmdt + kUnit - 1) / kUnit;
}

// ADATCP carries only the ACBX.
[[gnu::noinline]] void CallServerWithAcb(Caller& caller, adatcp::Client& server,
                                         const nucleus::Call& call, CB_PAR& control,
                                         const AcbBuffers& buffers) {
  const std::array<size_t, 5> lengths = BufferLengthsOf(control, buffers);
  const BufferUse use = BufferUseOf(call);
  std::array<ABD, 5> abds{};
  std::vector<ABD*> list;
  for (size_t i = 0; i < abds.size(); ++i) {
    if (((use.read | use.filled) >> i & 1) == 0) continue;
    SETABD(&abds[i]);
    abds[i].abdid = i == CB_IBID && call.code[0] == 'L' ? ABDQMB : "FRSVI"[i];
    abds[i].abdloc = ABDQIND;
    abds[i].abdaddr = buffers[i];
    abds[i].abdsize = lengths[i];
    abds[i].abdsend = (use.read >> i & 1) != 0 ? lengths[i] : 0;
    list.push_back(&abds[i]);
  }
  ACBX extended = ToAcbx(control);
  CallServer(caller, server, call, extended, list);
  TakeResults(extended, control);
  // An ACB does not tell how long ET data is, so it is padded as it is in-process.
  const std::string_view command(reinterpret_cast<const char*>(control.cb_cmd_code), 2);
  if (const ABD& record = abds[CB_RBID];
      record.abdrecv > 0 && (command == "RE" || command == "OP")) {
    std::memset(static_cast<char*>(record.abdaddr) + record.abdrecv, ' ',
                record.abdsize - record.abdrecv);
  }
  call.records[0].used = abds[CB_RBID].abdrecv;
  call.isns->used = abds[CB_IBID].abdrecv;
}

// Leaves a call for a served database to the caller, with its client in `*server`.
Response Deliver(Caller& caller, unsigned dbid, nucleus::Call& call, nucleus::WaitObserver* traced,
                 adatcp::Client** server) {
  Caller::Binding* const binding = caller.Bind(dbid);
  if (binding == nullptr) return {Rsp::kNotActive};
  if (binding->route.local == nullptr) {
    *server = binding->route.remote.get();
    return {};
  }
  binding->connection.observer = traced;
  return binding->route.local->Execute(binding->connection, call);
}

}  // namespace

FUSED void CallWithAcb(Caller& caller, CB_PAR& control, const AcbBuffers& buffers) {
  if (control.cb_cmd_code[0] == 'M' && control.cb_cmd_code[1] == 'C') {
    return CallMany(caller, control, buffers);
  }
  const Stopwatch stopwatch;
  caller.error.Clear();
  nucleus::Call call = caller.empty_call;
  AcbCall decoded(control, buffers);
  Response response = decoded.Decode(control, &call);
  std::unique_ptr<nucleus::WaitObserver> traced;
  try {
    if (trace::IsOn()) traced = TraceAcb(caller, control, buffers, call);
    adatcp::Client* server = nullptr;
    if (response.ok()) response = Deliver(caller, call.database_id, call, traced.get(), &server);
    if (server != nullptr) return CallServerWithAcb(caller, *server, call, control, buffers);
    if (!response.ok()) NoteFailure(caller, call, response);
  } catch (const std::exception&) {
    response = {Rsp::kOutOfMemory};
  }
  AcbCall::Encode(call, response, stopwatch.Nanoseconds(), control);
}

FUSED void CallWithAcbx(Caller& caller, ACBX& control, std::span<ABD*> abds) {
  const Stopwatch stopwatch;
  caller.error.Clear();
  nucleus::Call call = caller.empty_call;
  Response response;
  std::unique_ptr<nucleus::WaitObserver> traced;
  try {
    response = caller.acbx.Decode(control, abds, &call);
    if (trace::IsOn()) traced = TraceAcbx(caller, control, abds, call, response);
    adatcp::Client* server = nullptr;
    if (response.ok()) response = Deliver(caller, control.acbxdbid, call, traced.get(), &server);
    if (server != nullptr) return CallServer(caller, *server, call, control, abds);
    if (!response.ok()) NoteFailure(caller, call, response);
  } catch (const std::exception&) {
    response = {Rsp::kOutOfMemory};
  }
  caller.acbx.Encode(call, response, stopwatch.Nanoseconds(), control, abds);
}

}  // namespace adamini::api
