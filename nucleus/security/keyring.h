#pragma once

#include <list>

#include "nucleus/call.h"
#include "nucleus/security/password_table.h"

namespace adamini::nucleus {

// What a user's passwords and cipher codes have been found to be, since finding out is slow.
class Keyring {
 public:
  // Null for an unknown password.
  const Permissions* PermissionsOf(const PasswordTable& table, const Additions& password);
  // Null for a wrong code. The cipher lives as long as the keyring.
  const Cipher* Unlock(const Cipher::Lock& lock, const Additions& code);

 private:
  struct Password {
    Salt salt;
    Additions text;
    Digest digest;
  };
  struct Key {
    Salt salt;
    Additions code;
    Cipher cipher;
  };

  // Only right ones are kept, so the database bounds their number.
  std::list<Password> passwords_;
  std::list<Key> keys_;
};

}  // namespace adamini::nucleus
