// What is at a limit of docs/limits.md works, and what is past it is refused. It all runs within
// 1 GB of address space, which programs that a test starts inherit, and within the time that
// CMakeLists.txt allows.
#pragma once

#include <sys/resource.h>

#include <string>

#include "adamini.h"
#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/user.h"

namespace adamini::testing {

#if defined(__has_feature)
inline constexpr bool kSanitized =
    __has_feature(address_sanitizer) || __has_feature(thread_sanitizer);
#elif defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
inline constexpr bool kSanitized = true;
#else
inline constexpr bool kSanitized = false;
#endif

inline constexpr unsigned kDatabase = 5;

inline std::string Repeat(std::string_view text, size_t count) {
  std::string out;
  while (count-- > 0) out += text;
  return out;
}

// A sanitizer reserves terabytes of address space, so it runs without the cap.
struct Capped {
  Capped() {
    const rlimit gigabyte{1 << 30, 1 << 30};
    if (!kSanitized) REQUIRE(setrlimit(RLIMIT_AS, &gigabyte) == 0);
  }

  // Why a fixture with these files is refused, or "".
  static std::string Refusal(const std::string& definition, const std::string& records = "",
                             const std::string& number = "1") {
    const TempDir folder;
    folder.Write(number + ".fdt", definition);
    if (!records.empty()) folder.Write(number + ".json", records);
    return Refusal(folder);
  }
  // The same for one more file beside a small definition.
  static std::string RefusalOf(const std::string& name, const std::string& content) {
    const TempDir folder;
    folder.Write("1.fdt", "1,AA,1,A%1,AB,1,A");
    folder.Write(name, content);
    return Refusal(folder);
  }
  static std::string Refusal(const TempDir& folder) {
    if (adamini_attach(kDatabase, folder.path().c_str(), "") != 0) return adamini_last_error();
    adamini_detach(kDatabase);
    return "";
  }
  static bool Mentions(const std::string& refusal, const std::string& part) {
    UNSCOPED_INFO(refusal);
    return refusal.size() < 1000 && refusal.find(part) != refusal.npos;
  }
};

struct Running : Capped {
  explicit Running(const std::string& parameters = "")
      : database(kDatabase, Folder(), "WARNINGS=OFF," + parameters) {}

  std::string Folder() const {
    folder.Write("1.fdt",
                 "1,AA,1,A,DE%1,MF,1,A,MU%1,MN,1,A,MU,NU%1,GB,PE%2,BM,1,A,MU%2,BN,1,A,MU,NU%"
                 "1,LA,0,A,LA,NU%1,LD,0,A,LA,DE,NU%1,LB,0,A,LB,NU%"
                 "1,LT,0,A,LA,DE,NU,TR%1,NB,1,B%1,NP,1,P%1,NU,1,U");
    folder.Write("1.jsonl", Repeat("{\"AA\":\"A\"}\n", 3));
    folder.Write("2.fdt", "1,MN,1,A,MU,NU%1,ML,253,A,MU,FI");
    folder.Write("2.fdu", "spanned\nmupex\n");
    return folder.path();
  }

  int Read(const std::string& format, size_t room = 100) {
    return user({.command = "L1", .file = 1, .isn = 1, .fb = format, .rb_size = room}).response;
  }
  int Add(const std::string& format, const std::string& values, uint32_t file = 1) {
    return user({.command = "N1", .file = file, .fb = format, .rb = values}).response;
  }
  int Find(const std::string& search, const std::string& values) {
    return user({.command = "S1", .file = 1, .sb = search, .vb = values}).response;
  }

  const TempDir folder;
  const Attached database;
  User user{kDatabase};
};

}  // namespace adamini::testing
