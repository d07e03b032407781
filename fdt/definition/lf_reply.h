// What the LF command puts into the record buffer.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "fdt/definition/fdt.h"

namespace adamini::fdt {

// A constraint whose primary key is in the file described.
struct IncomingConstraint {
  uint16_t foreign_file = 0;
  Constraint constraint;
};

// The reply for command option 2 'S', 'X' or 'F'; any other gives the oldest layout.
// `changed_at` is in microseconds since 1970. Numbers have the machine's byte order.
std::string LfReply(const Fdt& fdt, char option, int64_t changed_at = 0,
                    std::span<const IncomingConstraint> incoming = {});

}  // namespace adamini::fdt
