#include "api/link/tracing.h"

#include <functional>

#include "api/trace/trace.h"

namespace adamini::api {
namespace {

constexpr std::string_view kAcbTypes = "FRSVI";

// Collects the buffers that a command uses. The others may be wild pointers.
class CallDescription {
 public:
  CallDescription(script::Interface interface, const void* control, unsigned dbid,
                  const nucleus::Call& call)
      : use_(BufferUseOf(call)),
        table_type_(call.code[0] == 'L' ? ABDQMB : ABDQIB),
        raw_{interface, static_cast<const char*>(control), dbid, call.file} {}

  // The type of the buffer that is the ISN buffer of an ACB.
  char table_type() const { return table_type_; }

  // `received` is asked after the call.
  void Add(trace::Buffer buffer, std::function<size_t()> received) {
    if (buffer.type == ABDQIB && table_type_ != ABDQIB) return;
    const size_t index = buffer.type == table_type_ ? CB_IBID : kAcbTypes.find(buffer.type);
    if (index == kAcbTypes.npos || ((use_.read | use_.filled) >> index & 1) == 0) return;
    if ((use_.read >> index & 1) == 0) buffer.sent = 0;
    raw_.buffers.push_back(buffer);
    received_.push_back((use_.filled >> index & 1) != 0 ? std::move(received) : nullptr);
  }

  std::unique_ptr<nucleus::WaitObserver> Start(Caller& caller) {
    const Caller::Binding* binding = caller.Bind(raw_.dbid);
    const bool remote = binding != nullptr && binding->route.local == nullptr;
    return std::make_unique<Traced>(caller, *this, !remote);
  }

 private:
  class Traced final : public trace::TracedCall {
   public:
    Traced(const Caller& caller, CallDescription& description, bool observed)
        : TracedCall({caller.id().data(), caller.id().size()}, std::move(description.raw_),
                     observed),
          received_(std::move(description.received_)) {}
    ~Traced() override {
      for (size_t i = 0; i < received_.size(); ++i)
        buffers()[i].received = received_[i] ? received_[i]() : 0;
    }

   private:
    const std::vector<std::function<size_t()>> received_;
  };

  const BufferUse use_;
  const char table_type_;
  trace::RawCall raw_;
  std::vector<std::function<size_t()>> received_;
};

}  // namespace

[[gnu::cold, gnu::noinline]] std::unique_ptr<nucleus::WaitObserver> TraceAcb(
    Caller& caller, const CB_PAR& control, const AcbBuffers& buffers, const nucleus::Call& call) {
  CallDescription description(script::Interface::kAcb, &control, call.database_id, call);
  const std::array<size_t, 5> lengths = BufferLengthsOf(control, buffers);
  for (size_t i = 0; i < buffers.size(); ++i) {
    if (lengths[i] == 0) continue;
    const fdt::OutputBuffer* output = i == CB_IBID ? call.isns : call.records.data();
    description.Add(
        {i == CB_IBID ? description.table_type() : kAcbTypes[i], buffers[i], lengths[i],
         lengths[i]},
        [&control, output] { return control.cb_return_code <= ADA_FNCMP ? output->used : 0; });
  }
  return description.Start(caller);
}

[[gnu::cold, gnu::noinline]] std::unique_ptr<nucleus::WaitObserver> TraceAcbx(
    Caller& caller, const ACBX& control, std::span<ABD* const> abds, const nucleus::Call& call,
    fdt::Response decoded) {
  if (!decoded.ok()) {
    trace::NoteUnreplayable("a call with a bad ACBX or ABD, response " +
                            std::to_string(static_cast<int>(decoded.code)) + "/" +
                            std::to_string(decoded.subcode));
    return nullptr;
  }
  CallDescription description(script::Interface::kAcbx, &control, control.acbxdbid, call);
  for (const ABD* abd : abds) {
    description.Add({static_cast<char>(abd->abdid), DataOf(*abd), abd->abdsize, abd->abdsend},
                    [abd] { return abd->abdrecv; });
  }
  return description.Start(caller);
}

}  // namespace adamini::api
