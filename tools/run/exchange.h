// One call of a script, made through a link library's public entry point.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "api/script/fields.h"
#include "tools/run/library.h"

namespace adamini::tools {

struct Outcome {
  script::Interface interface = script::Interface::kAcbx;

  // The control block and the output buffers. An ACB does not say how much of a buffer was
  // filled, so after one each buffer is here whole; after an ACBX, the bytes received.
  script::Fields result;

  std::vector<std::string> damage;  // what the call changed although no call may
  std::string explanation;          // adamini_last_error(), if the library has it
};

// Makes the call on this thread as the user with that Adabas ID. `call` has no gaps. It fails
// only if the call cannot be laid out: data longer than its buffer, or too much for an ACB.
absl::StatusOr<Outcome> Exchange(const Library& library, std::string_view adabas_id,
                                 const script::Fields& call, script::Interface interface);

}  // namespace adamini::tools
