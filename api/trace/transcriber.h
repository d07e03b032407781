#pragma once

#include <map>
#include <string>
#include <vector>

#include "api/script/fields.h"

namespace adamini::trace {

// A buffer that the command uses.
struct Buffer {
  char type = 0;  // as in an ABD
  const char* data = nullptr;
  size_t size = 0;
  size_t sent = 0;      // 0 unless the command reads it
  size_t received = 0;  // known after the call
};

// A call as the link library has it.
struct RawCall {
  script::Interface interface = script::Interface::kAcbx;
  const char* control_block = nullptr;
  unsigned dbid = 0;
  unsigned file = 0;
  std::vector<Buffer> buffers;
};

// Turns calls and results into a script's fields, with a number in place of each secret.
class Transcriber {
 public:
  // Before the call runs.
  script::Fields CallOf(const RawCall& raw);

  // After it has run: what a replay of `call` must give too.
  static script::Fields ResultOf(const RawCall& raw, const script::Fields& call);

 private:
  void Mask(script::Value& secret);

  std::map<std::string, int> secrets_;
};

}  // namespace adamini::trace
