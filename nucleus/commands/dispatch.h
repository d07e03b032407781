// The table of commands.
#pragma once

#include "nucleus/context.h"

namespace adamini::nucleus {

struct Command {
  enum Trait : unsigned {
    kOnlyReads = 1 << 0,  // runs under the shared latch
    kNamesFile = 1 << 1,
    kTakesCommandId = 1 << 2,
    kPairsBuffers = 1 << 3,  // its record buffers are described by format buffers
  };

  CommandCode code;
  Response (*handler)(Context& ctx);
  unsigned traits;
  // The letters that it knows. Linux ignores others; a mainframe refuses them.
  const char* options1;
  const char* options2;
  const char* options3;

  bool has(Trait trait) const { return (traits & trait) != 0; }
};

// Null if there is none.
const Command* FindCommand(CommandCode code);

// Checks what all commands have in common, and runs the handler.
Response Dispatch(Context& ctx, const Command& command);

}  // namespace adamini::nucleus
