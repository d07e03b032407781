#include "nucleus/security/cipher.h"

#include <openssl/evp.h>
#include <openssl/hmac.h>
#include <openssl/rand.h>

#include <algorithm>
#include <memory>
#include <stdexcept>

#include "storage/bytes.h"

namespace adamini::nucleus {
namespace {

// Part of the stored format. Every session that names a secret pays for it once, and a test suite
// has thousands of sessions.
constexpr int kIterations = 1000;
constexpr size_t kAesBlock = 16;

unsigned char* Bytes(char* text) { return reinterpret_cast<unsigned char*>(text); }
const unsigned char* Bytes(const char* text) {
  return reinterpret_cast<const unsigned char*>(text);
}

void Require(bool success) {
  if (!success) throw std::runtime_error("OpenSSL failed");
}

void FillRandomly(std::span<char> bytes) {
  Require(RAND_bytes(Bytes(bytes.data()), static_cast<int>(bytes.size())) == 1);
}

Digest CheckOf(const Digest& key) {
  Digest check;
  Require(EVP_Digest(key.data(), key.size(), Bytes(check.data()), nullptr, EVP_sha256(), nullptr));
  return check;
}

}  // namespace

Salt NewSalt() {
  Salt salt;
  FillRandomly(salt);
  return salt;
}

Digest Stretch(std::string_view secret, const Salt& salt) {
  std::string padded(secret);
  while (!padded.empty() && padded.back() == 0) padded.pop_back();
  if (padded.size() < 8) padded.resize(8, ' ');
  Digest digest;
  Require(PKCS5_PBKDF2_HMAC(padded.data(), static_cast<int>(padded.size()), Bytes(salt.data()),
                            sizeof salt, kIterations, EVP_sha256(), sizeof digest,
                            Bytes(digest.data())));
  return digest;
}

Cipher::Lock Cipher::NewLock(std::string_view code, const Salt& salt) {
  return {salt, CheckOf(Stretch(code, salt))};
}

std::optional<Cipher> Cipher::Unlock(const Lock& lock, std::string_view code) {
  const Digest key = Stretch(code, lock.salt);
  if (CheckOf(key) != lock.check) return std::nullopt;
  return Cipher(key);
}

void Cipher::Encipher(std::string_view plain, std::string* stored) const {
  Nonce nonce;
  FillRandomly(nonce);
  Encipher(nonce, plain, stored);
}

void Cipher::EncipherRepeatably(std::string_view plain, uint32_t isn, std::string* stored) const {
  const std::string message = std::string(storage::BytesOf(isn)).append(plain);
  Digest digest;
  Require(HMAC(EVP_sha256(), key_.data(), sizeof key_, Bytes(message.data()), message.size(),
               Bytes(digest.data()), nullptr) != nullptr);
  Encipher(storage::Load<Nonce>(digest.data()), plain, stored);
}

void Cipher::Encipher(const Nonce& nonce, std::string_view plain, std::string* stored) const {
  stored->assign(nonce.data(), nonce.size()).append(plain);
  ApplyKeyStream(nonce, 0, std::span(*stored).subspan(nonce.size()));
}

void Cipher::Decipher(std::string_view stored, std::string* plain) const {
  storage::ByteReader reader(stored, "an enciphered record");
  const auto nonce = reader.Read<Nonce>();
  *plain = reader.rest();
  ApplyKeyStream(nonce, 0, *plain);
}

void Cipher::Transform(uint64_t object, uint64_t offset, std::span<char> bytes) const {
  Nonce nonce{};
  storage::Put(nonce.data(), object);
  ApplyKeyStream(nonce, offset, bytes);
}

void Cipher::ApplyKeyStream(const Nonce& nonce, uint64_t offset, std::span<char> bytes) const {
  char counter[kAesBlock];
  storage::Put(counter, nonce);
  storage::Put(counter + nonce.size(), __builtin_bswap32(offset / kAesBlock));
  const std::unique_ptr<EVP_CIPHER_CTX, decltype(&EVP_CIPHER_CTX_free)> context(
      EVP_CIPHER_CTX_new(), EVP_CIPHER_CTX_free);
  Require(context != nullptr && EVP_EncryptInit_ex(context.get(), EVP_aes_256_ctr(), nullptr,
                                                   Bytes(key_.data()), Bytes(counter)));
  char skipped[kAesBlock] = {};
  for (const std::span<char> part : {std::span(skipped, offset % kAesBlock), bytes}) {
    int done = 0;
    Require(EVP_EncryptUpdate(context.get(), Bytes(part.data()), &done, Bytes(part.data()),
                              static_cast<int>(part.size())));
  }
}

}  // namespace adamini::nucleus
