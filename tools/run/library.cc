#include "tools/run/library.h"

#include <dlfcn.h>

#include "api/include/adamini.h"

namespace adamini::tools {
namespace {

template <typename Function>
bool Resolve(void* handle, const char* name, Function*& function) {
  function = reinterpret_cast<Function*>(dlsym(handle, name));
  return function != nullptr;
}

}  // namespace

Library Library::BuiltIn() {
  return {
      .call = adabas,
      .call_extended = adabasx,
      .set_id = lnk_set_adabas_id,
      .attach = adamini_attach,
      .detach = adamini_detach,
      .reset = adamini_reset,
      .clock_set = adamini_clock_set,
      .clock_advance = adamini_clock_advance,
      .last_error = adamini_last_error,
  };
}

absl::StatusOr<Library> Library::Load(const std::string& path) {
  void* handle = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (handle == nullptr) return absl::NotFoundError(dlerror());
  Library plain;
  if (!Resolve(handle, "adabas", plain.call) || !Resolve(handle, "adabasx", plain.call_extended) ||
      !Resolve(handle, "lnk_set_adabas_id", plain.set_id)) {
    return absl::NotFoundError(path +
                               ": expected a library with adabas, adabasx and lnk_set_adabas_id");
  }
  Library full = plain;
  const bool has_control_api = Resolve(handle, "adamini_attach", full.attach) &&
                               Resolve(handle, "adamini_detach", full.detach) &&
                               Resolve(handle, "adamini_reset", full.reset) &&
                               Resolve(handle, "adamini_clock_set", full.clock_set) &&
                               Resolve(handle, "adamini_clock_advance", full.clock_advance) &&
                               Resolve(handle, "adamini_last_error", full.last_error);
  return has_control_api ? full : plain;
}

}  // namespace adamini::tools
