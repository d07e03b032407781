// The security file: for each password, by its hash, what it may do with which file.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "nucleus/security/cipher.h"
#include "storage/types.h"

namespace adamini::nucleus {

// A password passes when its level is at least the file's.
struct Permission {
  static constexpr uint8_t kHighestLevel = 14;  // a file at level 15 shuts everyone out

  uint8_t access_level = 0;
  uint8_t update_level = 0;
};
using Permissions = std::map<storage::FileNumber, Permission>;

class PasswordTable {
 public:
  // "" is the empty table.
  static PasswordTable Decode(std::string_view stored);
  std::string Encode() const;

  void Grant(std::string_view password, storage::FileNumber file, Permission permission);
  void Renumber(storage::FileNumber from, storage::FileNumber to);

  // Slow on purpose: keep the digest.
  Digest DigestOf(std::string_view password) const { return Stretch(password, salt_); }
  const Salt& salt() const { return salt_; }
  // Null for an unknown password.
  const Permissions* Find(const Digest& digest) const;

 private:
  Salt salt_{};
  std::map<Digest, Permissions> passwords_;
};

}  // namespace adamini::nucleus
