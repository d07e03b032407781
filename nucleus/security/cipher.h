// Enciphers the records and large objects of one file with AES-256 in counter mode.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace adamini::nucleus {

using Salt = std::array<char, 16>;
using Digest = std::array<char, 32>;

Salt NewSalt();
// PBKDF2 of a password or cipher code, which counts as padded with blanks to 8 bytes.
Digest Stretch(std::string_view secret, const Salt& salt);

class Cipher {
 public:
  // What a file keeps to tell its code from a wrong one. Neither reveals the key.
  struct Lock {
    Salt salt{};
    Digest check{};
  };

  static Lock NewLock(std::string_view code, const Salt& salt = NewSalt());
  // None if the code is wrong.
  static std::optional<Cipher> Unlock(const Lock& lock, std::string_view code);

  // A stored record is a random nonce followed by the enciphered bytes.
  void Encipher(std::string_view plain, std::string* stored) const;
  // The same with a nonce made from the key, the ISN and the record, so that a load which a
  // recovery runs again stores the bytes that the log after it expects.
  void EncipherRepeatably(std::string_view plain, uint32_t isn, std::string* stored) const;
  void Decipher(std::string_view stored, std::string* plain) const;
  // Enciphers or deciphers a piece of a large object in place.
  void Transform(uint64_t object, uint64_t offset, std::span<char> bytes) const;

 private:
  using Nonce = std::array<char, 12>;

  explicit Cipher(const Digest& key) : key_(key) {}
  void Encipher(const Nonce& nonce, std::string_view plain, std::string* stored) const;
  void ApplyKeyStream(const Nonce& nonce, uint64_t offset, std::span<char> bytes) const;

  Digest key_;
};

}  // namespace adamini::nucleus
