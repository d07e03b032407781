#pragma once

#include <cstdint>
#include <string>

#include "absl/status/statusor.h"
#include "api/include/adabas.h"

namespace adamini::tools {

// The public entry points of a link library: the one in this program, or one loaded by path.
struct Library {
  static Library BuiltIn();

  // The library stays loaded until the process ends.
  static absl::StatusOr<Library> Load(const std::string& path);

  bool has_control_api() const { return attach != nullptr; }

  int (*call)(void* acb, ...) = nullptr;
  int (*call_extended)(ACBX* acbx, int count, ABD** abds) = nullptr;
  int (*set_id)(unsigned char* id) = nullptr;

  // All null in a vendor's library.
  int (*attach)(unsigned dbid, const char* location, const char* parameters) = nullptr;
  int (*detach)(unsigned dbid) = nullptr;
  int (*reset)(unsigned dbid) = nullptr;
  int (*clock_set)(unsigned dbid, int64_t microseconds) = nullptr;
  int (*clock_advance)(unsigned dbid, int64_t microseconds) = nullptr;
  const char* (*last_error)() = nullptr;
};

}  // namespace adamini::tools
