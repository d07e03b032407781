// Adabas calls for tests, through the public entry points only.
//
//   Attached db(1, fixture_folder, "SYNC=OFF");
//   User ann(1), bob(1);
//   Reply added = ann({.command = "N1", .file = 11, .fb = "AA.", .rb = "12345678"});
//   CHECK(bob({.command = "L4", .file = 11, .isn = added.isn, .options = "R"}).response == 145);
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace adamini::testing {

// Four characters as a command ID.
uint32_t Cid(std::string_view text);

// The inputs of one call. Text fields of the control block are padded with blanks.
struct Request {
  std::string_view command;
  uint32_t file = 0;
  uint32_t isn = 0;
  uint32_t cid = 0;
  std::string_view options;  // Command options 1, 2, 3: "R", " N", "  S".
  uint32_t isn_lower_limit = 0;
  uint32_t isn_quantity = 0;
  std::string_view add1, add3, add4, add5;
  std::string_view fb, rb, sb, vb;
  std::string_view ib;
  size_t rb_size = 4096;       // Room in the record buffer; never less than `rb` needs.
  size_t isn_room = 0;         // How many ISNs the ISN buffer can take.
  size_t multifetch_room = 0;  // How many entries the multifetch buffer can take.
};

struct MultifetchEntry {
  uint32_t length, response, isn, quantity;
};

struct Reply {
  int response = 0;
  int subcode = 0;
  std::string field;  // The name of the field in error, or the letters of response 9.
  uint32_t cid = 0;
  uint32_t isn = 0;
  uint32_t isn_lower_limit = 0;
  uint32_t isn_quantity = 0;
  std::string add1;
  uint32_t add2 = 0;
  std::string rb;              // The bytes received.
  std::vector<uint32_t> isns;  // Those received in the ISN buffer.
  std::vector<MultifetchEntry> entries;
};

// One Adabas user, with an Adabas ID of its own. Any thread may call as any user, one at a time.
class User {
 public:
  explicit User(unsigned dbid);

  // Makes the call through adabasx().
  Reply operator()(const Request& request);

 private:
  unsigned dbid_;
  std::array<unsigned char, 32> id_{};
  std::string record_buffer_;
};

// Keeps a database attached. Throws std::runtime_error with the reason if it cannot be.
class Attached {
 public:
  Attached(unsigned dbid, const std::string& location, const std::string& parameters = "");
  ~Attached();
  Attached(const Attached&) = delete;
  Attached& operator=(const Attached&) = delete;

 private:
  unsigned dbid_;
};

}  // namespace adamini::testing
