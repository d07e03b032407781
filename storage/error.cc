#include "storage/error.h"

#include <cerrno>
#include <system_error>

namespace adamini::storage {

void ThrowIoError(const std::string& action, const std::string& path, int code) {
  const bool full = code == ENOSPC || code == EDQUOT || code == EFBIG;
  throw Error(full ? Error::Kind::kNoSpace : Error::Kind::kIo,
              "cannot " + action + " " + path + ": " + std::generic_category().message(code));
}

[[gnu::cold, gnu::noinline]] void ThrowDamaged(const std::string& path,
                                               const std::string& finding) {
  throw Error(Error::Kind::kDamaged, path + " is damaged: " + finding);
}

}  // namespace adamini::storage
