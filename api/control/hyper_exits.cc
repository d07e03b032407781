#include "api/control/hyper_exits.h"

#include <array>
#include <atomic>

namespace adamini::api {
namespace {

struct Exit {
  adamini_hyper_exit function;
  void* context;
  const Exit* replaced;  // never freed: another thread may still be running it
};

// Without a lock, so that fork() needs no care.
constinit std::array<std::atomic<const Exit*>, UINT8_MAX + 1> exits{};

// What the exit's `add` needs, behind the part that it sees.
struct CallInProgress : adamini_hyper_call {
  std::vector<fdt::HyperValue>* values;
  mutable bool failed = false;
};

void AddValue(const adamini_hyper_call* call, unsigned occurrence, const void* bytes,
              size_t size) noexcept {
  const auto& in_progress = static_cast<const CallInProgress&>(*call);
  if (occurrence > UINT16_MAX || (bytes == nullptr && size != 0)) {
    in_progress.failed = true;
    return;
  }
  try {
    in_progress.values->push_back(
        {.occurrence = static_cast<uint16_t>(occurrence),
         .bytes = std::string(std::string_view(static_cast<const char*>(bytes), size))});
  } catch (const std::exception&) {
    in_progress.failed = true;
  }
}

class Registered : public fdt::HyperExits {
 public:
  Outcome Compute(const fdt::HyperRequest& request, std::vector<fdt::HyperValue>* values) override {
    const Exit* exit = exits[request.exit];
    if (exit == nullptr || exit->function == nullptr) return Outcome::kMissing;
    std::vector<adamini_value> parents;
    for (const fdt::HyperValue& parent : request.parents) {
      parents.push_back({{}, parent.occurrence, parent.bytes.data(), parent.bytes.size()});
      parent.name.text().copy(parents.back().field, 2);
    }
    CallInProgress call{{request.file, request.isn, {}, parents.data(), parents.size(), AddValue},
                        values};
    request.descriptor.text().copy(call.descriptor, 2);
    try {
      if (exit->function(&call, exit->context) == 0 && !call.failed) return Outcome::kDone;
    } catch (const std::exception&) {
      // An exit written in C++ has failed; the nucleus has not.
    }
    return Outcome::kFailed;
  }
};

}  // namespace

std::shared_ptr<fdt::HyperExits> RegisteredHyperExits() { return std::make_shared<Registered>(); }

void SetHyperExit(uint8_t number, adamini_hyper_exit function, void* context) {
  auto* exit = new Exit{function, context, nullptr};
  exit->replaced = exits[number].exchange(exit);
}

}  // namespace adamini::api
