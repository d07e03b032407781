// The record buffer of OP.
#pragma once

#include <string_view>
#include <vector>

#include "fdt/value/settings.h"
#include "nucleus/users/user.h"

namespace adamini::nucleus {

struct OpenRequest {
  UserType type = UserType::kEtLogic;
  std::vector<ListedFile> files;  // each once, with its widest use
  const fdt::Charset* wide_charset = nullptr;
  const fdt::TimeZone* time_zone = nullptr;
};

// Reads up to the period; an empty buffer is a lone period. Gives 50 or 51 with the offset, 22 for
// privileged words, and 212 for an architecture or code page that would need converting.
Response ParseOpenBuffer(std::string_view text, OpenRequest* request);

}  // namespace adamini::nucleus
