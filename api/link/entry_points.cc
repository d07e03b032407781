// The symbols of the vendor's link library.
#include <dlfcn.h>

#include <cstdarg>
#include <cstring>
#include <vector>

#include "api/link/calls.h"

namespace adamini::api {
namespace {

// What a call returns when there is no control block to put a response into.
constexpr int kNoResponse = ADA_ERROR;
constexpr size_t kLevel2Size = 24;

bool IsAcbx(const void* control) { return static_cast<const char*>(control)[2] == 'F'; }

class Entry {
 public:
  Entry() { caller.in_call = true; }
  ~Entry() { caller.in_call = false; }
  Entry(const Entry&) = delete;
  Entry& operator=(const Entry&) = delete;

  Caller& caller = Caller::OfThisThread();
};

// A negative count, or a count without a list, becomes one that is refused.
std::span<ABD*> AbdList(int count, ABD** list) {
  static ABD* none = nullptr;
  if (count < 0 || (count > 0 && list == nullptr)) return {&none, 1};
  return {list, static_cast<size_t>(count)};
}

// COBOL programs lay control blocks out at any address.
template <typename Block>
class Aligned {
 public:
  explicit Aligned(void* block) : original_(block) {
    if (reinterpret_cast<uintptr_t>(block) % alignof(Block) == 0) return;
    std::memcpy(&copy_, block, sizeof copy_);
    block_ = &copy_;
  }
  ~Aligned() {
    if (block_ == &copy_) std::memcpy(original_, &copy_, sizeof copy_);
  }
  Aligned(const Aligned&) = delete;
  Aligned& operator=(const Aligned&) = delete;

  Block& operator*() const { return *block_; }

 private:
  void* original_;
  Block* block_ = static_cast<Block*>(original_);
  Block copy_;
};

// The number of arguments of the CALL statement that is running, or -1 without GnuCOBOL.
int CobolArgumentCount() {
  using Function = int (*)();
  static const auto is_running =
      reinterpret_cast<Function>(dlsym(RTLD_DEFAULT, "cob_is_initialized"));
  static const auto count = reinterpret_cast<Function>(dlsym(RTLD_DEFAULT, "cob_get_num_params"));
  return is_running != nullptr && count != nullptr && is_running() != 0 ? count() : -1;
}

// After the ACBX: a count and a list as for adabasx(), or as on a mainframe a reserved word, a
// token and the ABDs themselves. If their number is not known, a null pointer ends them.
std::vector<ABD*> CobolAbds(va_list arguments) {
  const int count = CobolArgumentCount();
  if (count == 1 || count == 2) return {};
  const auto first = reinterpret_cast<uintptr_t>(va_arg(arguments, void*));
  ABD** const second = va_arg(arguments, ABD**);
  if (first <= UINT16_MAX && count <= 3 && (first != 0 || count == 3 || second == nullptr)) {
    const std::span<ABD*> list = AbdList(static_cast<int>(first), second);
    return {list.begin(), list.end()};
  }
  std::vector<ABD*> abds;
  for (int i = 3; count < 0 || i < count; ++i) {
    ABD* const abd = va_arg(arguments, ABD*);
    if (abd == nullptr) break;
    abds.push_back(abd);
  }
  return abds;
}

// After the program's own exit handlers, which may still call. A signal handler that exits in the
// middle of a call leaves the work to the next autorestart.
[[gnu::destructor]] void CloseDatabases() {
  if (Router::generation() > 1 && !Caller::IsInCall()) Router::Instance().DetachAll();
}

}  // namespace
}  // namespace adamini::api

using namespace adamini::api;  // NOLINT(google-build-using-namespace): these symbols are global

int adabas(void* control_block, ...) {
  if (control_block == nullptr) return kNoResponse;
  va_list arguments;
  va_start(arguments, control_block);
  if (IsAcbx(control_block)) {
    const int count = va_arg(arguments, int);
    ABD** const list = va_arg(arguments, ABD**);
    va_end(arguments);
    return adabasx(static_cast<ACBX*>(control_block), count, list);
  }
  const AcbBuffers buffers{va_arg(arguments, char*), va_arg(arguments, char*),
                           va_arg(arguments, char*), va_arg(arguments, char*),
                           va_arg(arguments, char*)};
  va_end(arguments);
  CallWithAcb(Entry().caller, *Aligned<CB_PAR>(control_block), buffers);
  return 0;
}

int adabasx(ACBX* control_block, int abd_count, ABD** abd_list) {
  if (control_block == nullptr) return kNoResponse;
  CallWithAcbx(Entry().caller, *Aligned<ACBX>(control_block), AbdList(abd_count, abd_list));
  return 0;
}

extern "C" [[gnu::visibility("default")]] int ADABAS(void* control_block, ...) {
  if (control_block == nullptr) return kNoResponse;
  va_list arguments;
  va_start(arguments, control_block);
  if (IsAcbx(control_block)) {
    std::vector<ABD*> abds = CobolAbds(arguments);
    va_end(arguments);
    return adabasx(static_cast<ACBX*>(control_block), static_cast<int>(abds.size()), abds.data());
  }
  const int count = CobolArgumentCount();
  AcbBuffers buffers{};
  for (int i = 0; i < std::ssize(buffers) && (count < 0 || i + 1 < count); ++i) {
    buffers[i] = va_arg(arguments, char*);
  }
  va_end(arguments);
  CallWithAcb(Entry().caller, *Aligned<CB_PAR>(control_block), buffers);
  return 0;
}

int lnk_set_adabas_id(unsigned char* id) {
  if (id == nullptr) return kNoResponse;
  uint16_t level = 0;
  std::memcpy(&level, id, sizeof level);
  AdabasId copy{};
  std::memcpy(copy.data(), id, level == ADA_SLEVEL_2 ? kLevel2Size : copy.size());
  Caller::OfThisThread().SetId(copy);
  return 0;
}

int lnk_get_adabas_id(int size, unsigned char* id) {
  if (id == nullptr || size < static_cast<int>(kLevel2Size)) return kNoResponse;
  const AdabasId& current = Caller::OfThisThread().id();
  std::memcpy(id, current.data(), std::min<size_t>(size, current.size()));
  return 0;
}

// No database of ours asks users to log on, so credentials are accepted and not kept.
int lnk_set_uid_pw(int /*dbid*/, char* /*user*/, char* /*password*/) { return 0; }
int AdaSetSaf(void* /*credentials*/) { return 0; }

// It bounds the wait for a server's reply. In-process there is no reply to wait for.
int AdaSetTimeout(int /*dbid*/, int seconds) {
  if (seconds < 0) return kNoResponse;
  Router::Instance().SetReplyTimeout(std::chrono::seconds(seconds));
  return 0;
}

// The settings of the vendor's link library concern its transport, and have no effect here.
int AdaSetParameter(char* text) {
  constexpr int kInvalid = -3;
  return text != nullptr && *text != 0 ? 0 : kInvalid;
}
