// Translates a call's search buffer, and binds it to the value buffer in the user's work area.
#pragma once

#include "nucleus/context.h"

namespace adamini::nucleus {

// Nothing but blanks before a period, a binary zero or the end.
bool IsEmptySearch(std::string_view search);

Response BindSearch(Context& ctx, const LoadedFile& file);
Response BindSequenceRange(Context& ctx, const LoadedFile& file, bool descending,
                           fdt::SequenceRange* range);

}  // namespace adamini::nucleus
