// Calls through the public entry points, on a private copy of the conformance database.
//
// An input is a series of calls, each of them these parts:
//   a flag byte and the control block; then for an ACB five buffers, for an ACBX up to seven ABDs,
//   each followed by the start of its buffer.
#include <algorithm>
#include <list>

#include "api/adatcp/call_frame.h"
#include "api/include/adabas.h"
#include "api/include/adamini.h"
#include "tests/fuzz/seeds.h"

namespace adamini::fuzz {
namespace {

using script::Field;
using script::Interface;

constexpr unsigned kLinux = 0;  // answers every database ID but the next
constexpr unsigned kMainframe = 2;
constexpr int kMaxCalls = 24;
constexpr size_t kLargestBuffer = 1 << 17;

constexpr uint8_t kAbdCount = 0x07;
constexpr uint8_t kExtended = 0x08;
constexpr uint8_t kContinues = 0x10;  // with the command ID and Additions 1 last returned

void FreshDatabases() {
  static const bool attached =
      adamini_attach(kLinux, ConformanceFixture().c_str(), "WARNINGS=OFF") == 0 &&
      adamini_attach(kMainframe, ConformanceFixture().c_str(), "WARNINGS=OFF,DIALECT=MAINFRAME") ==
          0;
  Require(attached && adamini_reset(kLinux) == 0 && adamini_reset(kMainframe) == 0,
          adamini_last_error());
}

class Caller {
 public:
  void Call(std::string_view& input) {
    memory_.clear();
    std::string_view block = TakePart(input);
    const auto flags = Take<uint8_t>(block);
    if ((flags & kExtended) != 0) {
      CallExtended(Take<ACBX>(block), flags, input);
    } else {
      CallClassic(Take<CB_PAR>(block), flags, input);
    }
  }

 private:
  char* Allocate(size_t size, std::string_view start) {
    std::vector<char>& buffer = memory_.emplace_back(size, ' ');
    start.copy(buffer.data(), size);
    return buffer.data();
  }

  template <typename Invoke>
  void Run(uint8_t flags, unsigned char* id, unsigned char* additions, Invoke invoke) {
    if ((flags & kContinues) != 0) {
      std::memcpy(id, command_id_, sizeof command_id_);
      std::memcpy(additions, additions_, sizeof additions_);
    }
    const int response = invoke();
    Require(response != 99 && response != 173, adamini_last_error());
    std::memcpy(command_id_, id, sizeof command_id_);
    std::memcpy(additions_, additions, sizeof additions_);
  }

  void CallClassic(CB_PAR block, uint8_t flags, std::string_view& input) {
    std::vector<char*> buffers;
    for (const size_t size : {block.cb_fmt_buf_lng, block.cb_rec_buf_lng, block.cb_sea_buf_lng,
                              block.cb_val_buf_lng, block.cb_isn_buf_lng}) {
      buffers.push_back(Allocate(size, TakePart(input)));
    }
    if (block.cb_cmd_code[0] == 'F') return;  // that would promise an ACBX
    Run(flags, block.cb_cmd_id, block.cb_add1, [&] {
      adabas(&block, buffers[0], buffers[1], buffers[2], buffers[3], buffers[4]);
      return block.cb_return_code;
    });
  }

  void CallExtended(ACBX block, uint8_t flags, std::string_view& input) {
    std::vector<ABD*> list;
    for (int i = 0; i < (flags & kAbdCount); ++i) {
      std::string_view part = TakePart(input);
      const std::string_view whole = part;
      ABD abd = Take<ABD>(part);
      abd.abdsize %= kLargestBuffer;
      const bool indirect = abd.abdloc == ABDQIND;
      if (indirect) abd.abdaddr = Allocate(abd.abdsize, part);
      char* const place = Allocate(sizeof abd + (indirect ? 0 : abd.abdsize), whole);
      list.push_back(static_cast<ABD*>(std::memcpy(place, &abd, sizeof abd)));
    }
    Run(flags, block.acbxcid, block.acbxadd1, [&] {
      adabasx(&block, static_cast<int>(list.size()), list.data());
      return block.acbxrsp;
    });
  }

  std::list<std::vector<char>> memory_;
  char command_id_[L_CID] = {};
  char additions_[CB_L_AD1] = {};
};

void Calls(std::string_view input) {
  FreshDatabases();
  Caller caller;
  for (int i = 0; i < kMaxCalls && !input.empty(); ++i) caller.Call(input);
}

template <typename Plain>
std::string BytesOf(const Plain& value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

size_t BufferSize(const script::Fields& call, const script::BufferInfo& buffer) {
  if (call.Has(buffer.length)) return std::min<size_t>(call.Number(buffer.length), UINT16_MAX);
  return std::clamp<size_t>(call.Bytes(buffer.data).size(), buffer.type == 'R' ? 300 : 0,
                            UINT16_MAX);
}

ABD Describe(const script::Fields& call, const script::BufferInfo& buffer) {
  ABD abd;
  SETABD(&abd);
  abd.abdid = buffer.type;
  abd.abdloc = buffer.type == 'R' ? ABDQSTD : ABDQIND;
  abd.abdsize = BufferSize(call, buffer);
  abd.abdsend = std::min<size_t>(abd.abdsize, call.Bytes(buffer.data).size());
  return abd;
}

std::string EncodeCall(const script::Fields& call, Interface interface, uint8_t flags) {
  const bool extended = interface == Interface::kAcbx;
  std::string block = script::MakeControlBlock(call, interface);
  std::string buffers;
  for (size_t i = 0; i < (extended ? 6 : 5); ++i) {
    const bool multifetch = !extended && i == CB_IBID && call.Has(Field::kMbl);
    const script::BufferInfo& buffer = script::kBuffers[multifetch ? i + 1 : i];
    const auto size = static_cast<uint16_t>(BufferSize(call, buffer));
    if (!extended) block.replace(offsetof(CB_PAR, cb_fmt_buf_lng) + 2 * i, 2, BytesOf(size));
    buffers.append(extended ? BytesOf(Describe(call, buffer)) : "");
    buffers.append(call.Bytes(buffer.data).substr(0, 1200)).append(kSeparator);
  }
  return JoinParts({static_cast<char>(flags | (extended ? kExtended | 6 : 0)) + block, buffers});
}

// Each case becomes the calls of one user, who therefore never waits.
Seeds CallSeeds() {
  Seeds seeds;
  for (const script::Case& test : ConformanceCases()) {
    const bool extended =
        test.only.value_or(seeds.size() % 2 == 0 ? Interface::kAcb : Interface::kAcbx) ==
        Interface::kAcbx;
    std::string& seed = seeds.emplace_back();
    script::Fields call;
    for (const script::Step& step : test.steps) {
      const bool again = step.kind == script::Step::Kind::kAgain;
      if (!again && step.kind != script::Step::Kind::kCall) continue;
      if (!again) call = {};
      for (const auto& [field, values] : step.call.all()) call.all()[field] = values;
      call.Set(Field::kDbid,
               {.number = test.parameters.find("MAINFRAME") == std::string::npos ? 1 : kMainframe});
      seed +=
          EncodeCall(call, extended || !script::FitsAcb(call) ? Interface::kAcbx : Interface::kAcb,
                     again ? kContinues : 0);
    }
  }
  return seeds;
}

void OpenBuffer(std::string_view input) {
  FreshDatabases();
  std::vector<char> text(input.begin(), input.end());
  for (const unsigned dbid : {1U, kMainframe}) {
    CB_PAR block{.cb_cmd_code = {'O', 'P'}, .cb_rec_buf_lng = static_cast<uint16_t>(text.size())};
    CB_SET_FD(&block, dbid, 0);
    adabas(&block, nullptr, text.data(), nullptr, nullptr, nullptr);
  }
}

Seeds OpenSeeds() {
  Seeds seeds;
  for (const script::Case& test : ConformanceCases()) {
    for (const script::Step& step : test.steps) {
      if (step.call.Bytes(Field::kCmd) == "OP") seeds.emplace_back(step.call.Bytes(Field::kRb));
    }
  }
  return seeds;
}

namespace adatcp = api::adatcp;

// What a server does with a frame, and what a client does with it. No socket is opened.
void Frame(std::string_view frame) {
  if (frame.size() < adatcp::kHeaderSize || !adatcp::DecodeHeader(frame.data())) return;
  if (frame.size() == adatcp::kConnectSize && adatcp::HasOurArchitecture(frame)) {
    adatcp::ClaimedId(frame);
    adatcp::EncodeConnectReply(frame, {});
  }
  std::vector<char> record(300);
  ABD abd = Describe({}, script::kBuffers[CB_RBID]);
  abd.abdloc = ABDQIND;
  abd.abdaddr = record.data();
  ABD* list[] = {&abd};
  ACBX block{};
  adatcp::DecodeReply(frame, block, list);

  adatcp::ReceivedCall call;
  if (!call.Decode(frame)) return;
  if (call.runnable()) {
    FreshDatabases();
    adabasx(&call.control(), static_cast<int>(call.buffers().size()), call.buffers().data());
  }
  std::string reply;
  call.EncodeReply({}, reply);
}

// The first call of each case, with the reply that it would get if it had only a record buffer.
Seeds FrameSeeds() {
  Seeds seeds = {adatcp::EncodeConnect({})};
  for (const script::Case& test : ConformanceCases()) {
    if (test.steps.empty() || test.steps[0].kind != script::Step::Kind::kCall) continue;
    const script::Fields& call = test.steps[0].call;
    std::string_view bytes;
    const std::string made = script::MakeControlBlock(call, Interface::kAcbx);
    const auto block = Take<ACBX>(bytes = made);
    std::list<std::string> contents;
    std::list<ABD> abds;
    std::vector<ABD*> list;
    for (const script::BufferInfo& buffer : script::kBuffers) {
      ABD& abd = abds.emplace_back(Describe(call, buffer));
      contents.emplace_back(call.Bytes(buffer.data)).resize(abd.abdsize);
      abd.abdloc = ABDQIND;
      abd.abdaddr = contents.back().data();
      if (abd.abdsize > 0) list.push_back(&abd);
    }
    if (!adatcp::EncodeCall({}, block, list, seeds.emplace_back()).ok()) continue;
    adatcp::ReceivedCall received;
    if (list.size() == 1 && received.Decode(seeds.back()))
      received.EncodeReply({}, seeds.emplace_back());
  }
  return seeds;
}

const Target kCalls("calls", Calls, CallSeeds);
const Target kOpen("open_buffers", OpenBuffer, OpenSeeds);
const Target kFrames("adatcp_frames", Frame, FrameSeeds);

}  // namespace
}  // namespace adamini::fuzz
