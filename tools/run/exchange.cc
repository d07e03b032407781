#include "tools/run/exchange.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "api/include/adabas.h"
#include "fdt/response.h"

namespace adamini::tools {
namespace {

using script::Field;
using script::FieldInfo;
using script::Fields;
using script::Interface;

// Of a record buffer that a script does not mention although its call has a format buffer.
constexpr size_t kDefaultRecordLength = 4096;

// Fills guards, the user area, and what a script leaves open of a buffer.
constexpr char kFiller = '\xEE';

// Wider than any one store instruction.
constexpr size_t kGuardLength = 64;

constexpr script::Place kAcbUserArea = {76, 4};
constexpr script::Place kAcbxUserArea = {152, 16};

// The commands that only read their record and ISN buffers.
constexpr std::string_view kStoringCommands[] = {"A1", "A4", "BT", "C3", "C5",
                                                 "CL", "ET", "N1", "N2"};

// Memory handed to the library, between two guards.
class Area {
 public:
  Area(std::string_view content, size_t size) : memory_(size + 2 * kGuardLength, kFiller) {
    content.copy(data(), size);
  }

  char* data() { return &memory_[kGuardLength]; }
  std::string_view content() const {
    return std::string_view(memory_).substr(kGuardLength, memory_.size() - 2 * kGuardLength);
  }
  bool GuardsHold() const {
    const std::string guard(kGuardLength, kFiller);
    return memory_.starts_with(guard) && memory_.ends_with(guard);
  }

 private:
  std::string memory_;
};

struct Buffer {
  script::BufferInfo info;
  std::string_view sent;
  Area area;
  size_t received = area.content().size();

  std::string name() const { return std::string(script::InfoOf(info.data).name); }
};

absl::StatusOr<std::vector<Buffer>> LayOutBuffers(const Fields& call) {
  std::vector<Buffer> buffers;
  for (const script::BufferInfo& info : script::kBuffers) {
    const auto data = call.Get(info.data);
    const auto lengths = call.Get(info.length);
    size_t count = std::max(data.size(), lengths.size());
    if (count == 0 && info.data == Field::kRb) count = call.Get(Field::kFb).size();
    for (size_t i = 0; i < count; ++i) {
      const std::string_view sent = i < data.size() ? data[i].bytes : std::string_view();
      const size_t size = i < lengths.size() ? lengths[i].number
                          : i < data.size()  ? sent.size()
                                             : kDefaultRecordLength;
      buffers.push_back({info, sent, Area(sent, size)});
      if (sent.size() > size) {
        return absl::InvalidArgumentError(buffers.back().name() + " is longer than its length");
      }
    }
  }
  return buffers;
}

class Caller {
 public:
  Caller(const Library& library, const Fields& call, Interface interface,
         std::vector<Buffer> buffers)
      : library_(library), call_(call), interface_(interface), buffers_(std::move(buffers)) {}

  Outcome Call() {
    outcome_.interface = interface_;
    const std::string sent = ControlBlock();
    Area block(sent, sent.size());
    const int status = interface_ == Interface::kAcb ? CallAcb(block) : CallAcbx(block);
    if (library_.has_control_api()) outcome_.explanation = library_.last_error();
    outcome_.result = script::ReadControlBlock(block.data(), interface_, FieldInfo::kOut);
    if (status != 0 && outcome_.result.Number(Field::kRsp) == 0) {
      Damage("the library returned " + std::to_string(status) + " without a response");
    }
    CheckControlBlock(sent, block);
    for (const Buffer& buffer : buffers_) Collect(buffer);
    return std::move(outcome_);
  }

 private:
  script::Place user_area() const {
    return interface_ == Interface::kAcb ? kAcbUserArea : kAcbxUserArea;
  }

  void Damage(std::string what) { outcome_.damage.push_back(std::move(what)); }

  std::string ControlBlock() const {
    Fields fields;
    for (const auto& [field, values] : call_.all()) {
      if (!script::InfoOf(field).per_segment()) fields.Set(field, values[0]);
    }
    for (const Buffer& buffer : buffers_) {
      fields.Set(buffer.info.data == Field::kMb ? Field::kIbl : buffer.info.length,
                 {.number = buffer.area.content().size()});
    }
    std::string block = script::MakeControlBlock(fields, interface_);
    return block.replace(user_area().offset, user_area().size, user_area().size, kFiller);
  }

  int CallAcb(Area& block) {
    constexpr std::string_view kOrder = "FRSVI";
    void* data[kOrder.size()] = {};
    for (Buffer& buffer : buffers_) {
      data[kOrder.find(buffer.info.type == 'M' ? 'I' : buffer.info.type)] = buffer.area.data();
    }
    return library_.call(block.data(), data[0], data[1], data[2], data[3], data[4]);
  }

  int CallAcbx(Area& block) {
    std::vector<ABD> abds(buffers_.size());
    std::vector<ABD*> list;
    for (size_t i = 0; i < abds.size(); ++i) {
      ABD* abd = list.emplace_back(&abds[i]);
      SETABD(abd);
      abd->abdid = buffers_[i].info.type;
      abd->abdloc = ABDQIND;
      abd->abdsize = buffers_[i].area.content().size();
      abd->abdsend = buffers_[i].sent.size();
      abd->abdaddr = buffers_[i].area.data();
    }
    const std::vector<ABD> sent = abds;
    const int status = library_.call_extended(reinterpret_cast<ACBX*>(block.data()),
                                              static_cast<int>(list.size()), list.data());
    for (size_t i = 0; i < abds.size(); ++i) {
      buffers_[i].received = std::exchange(abds[i].abdrecv, 0);
      if (std::memcmp(&abds[i], &sent[i], sizeof(ABD)) != 0) {
        Damage("the ABD of " + buffers_[i].name() + " was changed");
      }
    }
    return status;
  }

  void CheckControlBlock(std::string_view sent, const Area& block) {
    const auto changed = [&](script::Place place) {
      return sent.substr(place.offset, place.size) !=
             block.content().substr(place.offset, place.size);
    };
    if (!block.GuardsHold()) Damage("bytes outside the control block were changed");
    if (changed(user_area())) Damage("the user area was changed");
    for (const FieldInfo& info : script::AllFields()) {
      const bool holds_response = interface_ == Interface::kAcb && info.field == Field::kDbid;
      if (info.use == FieldInfo::kIn && !holds_response && changed(info.In(interface_))) {
        Damage(std::string(info.name) + " was changed");
      }
    }
  }

  void Collect(const Buffer& buffer) {
    const std::string_view content = buffer.area.content();
    if (!buffer.area.GuardsHold()) Damage("bytes outside " + buffer.name() + " were changed");
    if (buffer.received > content.size()) Damage(buffer.name() + " received more than its size");
    const bool is_output = (script::InfoOf(buffer.info.data).use & FieldInfo::kOut) != 0;
    if (is_output) {
      outcome_.result.Add(buffer.info.data,
                          {.bytes = std::string(content.substr(0, buffer.received))});
    }
    if (is_output && std::ranges::count(kStoringCommands, call_.Bytes(Field::kCmd)) == 0) return;
    if (!content.starts_with(buffer.sent) ||
        content.find_first_not_of(kFiller, buffer.sent.size()) != content.npos) {
      Damage("the input in " + buffer.name() + " was changed");
    }
  }

  const Library& library_;
  const Fields& call_;
  const Interface interface_;
  std::vector<Buffer> buffers_;
  Outcome outcome_;
};

}  // namespace

absl::StatusOr<Outcome> Exchange(const Library& library, std::string_view adabas_id,
                                 const Fields& call, Interface interface) {
  if (interface == Interface::kAcb && !script::FitsAcb(call)) {
    return absl::InvalidArgumentError("an ACB cannot carry this call");
  }
  absl::StatusOr<std::vector<Buffer>> buffers = LayOutBuffers(call);
  RETURN_IF_FAILED(buffers.status());
  std::vector<unsigned char> id(adabas_id.begin(), adabas_id.end());
  if (library.set_id(id.data()) != 0) {
    return absl::InvalidArgumentError("the library refused the user's Adabas ID");
  }
  return Caller(library, call, interface, *std::move(buffers)).Call();
}

}  // namespace adamini::tools
