#pragma once

#include <cstdlib>
#include <string>

namespace adamini::api {

// For work on a ciphered file that has no Additions 4. Other users can see a command line, but not
// the environment.
inline std::string CipherCodeOfEnvironment() {
  const char* code = std::getenv("ADAMINI_CIPHER");
  return code != nullptr ? code : "";
}

}  // namespace adamini::api
