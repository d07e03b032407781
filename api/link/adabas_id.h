// The Adabas ID by which the link library tells users apart.
#pragma once

#include <array>

namespace adamini::api {

// The 32 bytes of an ADAID_T.
using AdabasId = std::array<char, 32>;

// An ID that no other thread, here or in another process, has.
AdabasId NewAdabasId();

}  // namespace adamini::api
