#include "api/link/adabas_id.h"

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <string_view>

#include "nucleus/clock.h"

namespace adamini::api {
namespace {

void PutPadded(std::string_view text, char* out) {
  std::fill_n(out, 8, ' ');
  text.copy(out, 8);
}

int64_t UniqueTimestamp() {
  static std::atomic<int64_t> latest = 0;
  const int64_t now = nucleus::Clock().Now();
  int64_t seen = latest;
  while (!latest.compare_exchange_weak(seen, std::max(now, seen + 1))) {
  }
  return std::max(now, seen + 1);
}

}  // namespace

AdabasId NewAdabasId() {
  AdabasId id{};
  const uint16_t level_and_size[] = {3, sizeof id};
  std::memcpy(id.data(), level_and_size, sizeof level_and_size);
  char host[256] = {};
  gethostname(host, sizeof host - 1);
  PutPadded(host, &id[4]);
  const char* user = std::getenv("USER");
  PutPadded(user != nullptr ? user : "", &id[12]);
  const uint32_t process = getpid();
  std::memcpy(&id[20], &process, sizeof process);
  const int64_t timestamp = UniqueTimestamp();
  std::memcpy(&id[24], &timestamp, sizeof timestamp);
  return id;
}

}  // namespace adamini::api
