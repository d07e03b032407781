#include "nucleus/security/keyring.h"

namespace adamini::nucleus {

const Permissions* Keyring::PermissionsOf(const PasswordTable& table, const Additions& password) {
  for (const Password& known : passwords_) {
    if (known.text == password && known.salt == table.salt()) return table.Find(known.digest);
  }
  const Digest digest = table.DigestOf({password.data(), password.size()});
  const Permissions* permissions = table.Find(digest);
  if (permissions != nullptr) passwords_.push_back({table.salt(), password, digest});
  return permissions;
}

[[gnu::noinline]] const Cipher* Keyring::Unlock(const Cipher::Lock& lock, const Additions& code) {
  for (const Key& known : keys_) {
    if (known.code == code && known.salt == lock.salt) return &known.cipher;
  }
  const std::optional<Cipher> cipher = Cipher::Unlock(lock, {code.data(), code.size()});
  if (!cipher) return nullptr;
  return &keys_.emplace_back(Key{lock.salt, code, *cipher}).cipher;
}

}  // namespace adamini::nucleus
