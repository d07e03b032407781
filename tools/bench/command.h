// An Adabas call, set up once and made many times, as a program in a hurry would.
#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <vector>

#include "adabas.h"

namespace adamini::tools::bench {

// Short text fields are padded with blanks.
struct CommandSpec {
  std::string_view code;
  unsigned dbid = 0;
  unsigned file = 0;
  std::string_view id;
  std::string_view options;
  std::string_view additions1;
  std::string_view format;
  std::string_view search;
  uint16_t record_size = 0;
  uint16_t value_size = 0;
  uint16_t isn_size = 0;  // in bytes
};

// The user is the calling thread.
class Command {
 public:
  explicit Command(const CommandSpec& spec)
      : record(spec.record_size, ' '),
        value(spec.value_size, ' '),
        isns(spec.isn_size / sizeof(uint32_t)),
        dbid_(static_cast<uint16_t>(spec.dbid)),
        format_(spec.format),
        search_(spec.search) {
    block.cb_call_type = 0x30;
    block.alt_cb_file_nr = static_cast<uint16_t>(spec.file);
    Pad(block.cb_cmd_code, spec.code);
    Pad(block.cb_cmd_id, spec.id);
    Pad(block.cb_add1, spec.additions1);
    block.cb_cop1 = spec.options.empty() ? ' ' : spec.options[0];
    block.cb_cop2 = spec.options.size() < 2 ? ' ' : spec.options[1];
    block.cb_fmt_buf_lng = static_cast<uint16_t>(format_.size());
    block.cb_sea_buf_lng = static_cast<uint16_t>(search_.size());
    block.cb_rec_buf_lng = spec.record_size;
    block.cb_val_buf_lng = spec.value_size;
    block.cb_isn_buf_lng = spec.isn_size;
  }

  template <size_t Size>
  static void Pad(unsigned char (&field)[Size], std::string_view text) {
    std::memset(field, ' ', Size);
    text.copy(reinterpret_cast<char*>(field), Size);
  }

  // Both return the response.
  int Call() {
    block.alt_cb_db_id = dbid_;
    adabas(&block, format_.data(), record.data(), search_.data(), value.data(), isns.data());
    return block.cb_return_code;
  }
  int Call(uint32_t isn) {
    block.cb_isn = isn;
    return Call();
  }

  // The bytes that a successful read returned.
  std::string_view returned() const {
    uint16_t size = 0;
    std::memcpy(&size, block.cb_add2 + 2, sizeof size);
    return {record.data(), size};
  }

  CB_PAR block{};
  std::string record;
  std::string value;
  std::vector<uint32_t> isns;

 private:
  uint16_t dbid_;
  std::string format_;
  std::string search_;
};

}  // namespace adamini::tools::bench
