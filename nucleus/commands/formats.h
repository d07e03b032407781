// Finds the translation of a call's format buffer: by format ID, among the user's recent ones, or
// by compiling it.
#pragma once

#include "nucleus/context.h"

namespace adamini::nucleus {

// What Additions 5 and the command ID make the format's name.
struct FormatId {
  static FormatId From(const Call& call);

  bool global = false;  // all of Additions 5
  CommandId local = CommandId::kZero;
};

// The results are valid for the rest of the call.
Response FindFormat(Context& ctx, const std::shared_ptr<const Schema>& schema,
                    const fdt::CompiledFormat** format);
Response FindDescriptorFormat(Context& ctx, const std::shared_ptr<const Schema>& schema,
                              const fdt::DescriptorFormat** format);

// Sets the user's format context up for the call, with option L if `by_position`. Gives 44/12.
Response PrepareFormatContext(Context& ctx, FileAccess* file, const fdt::CompiledFormat& format,
                              bool by_position);

}  // namespace adamini::nucleus
