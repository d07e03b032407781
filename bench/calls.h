// Adabas calls that must succeed.
#pragma once

#include <stdexcept>
#include <string>

#include "adamini.h"
#include "bench/records.h"
#include "tools/bench/command.h"

namespace adamini::bench {

using tools::bench::Command;
using tools::bench::CommandSpec;

inline constexpr unsigned kFile = 1;
inline constexpr int kEndOfFile = 3;
inline constexpr uint32_t kAddsPerTransaction = 100;

[[noreturn]] inline void Refused(int response) {
  throw std::runtime_error("response " + std::to_string(response) + ": " + adamini_last_error());
}

inline void Must(int response) {
  if (response != 0) Refused(response);
}

// A command on all twelve fields.
inline CommandSpec WholeRecord(std::string_view code, unsigned dbid, std::string_view id = "") {
  return {.code = code,
          .dbid = dbid,
          .file = kFile,
          .id = id,
          .format = kFormat,
          .record_size = kRecordLength};
}

// Adds records, which lie back to back, with an ET after every hundred and at the end.
inline void AddRecords(unsigned dbid, std::string_view records, unsigned file = kFile) {
  Command add(WholeRecord("N1", dbid));
  add.block.alt_cb_file_nr = file;
  Command commit({.code = "ET", .dbid = dbid});
  for (size_t count = 1; !records.empty(); ++count) {
    records.remove_prefix(records.copy(add.record.data(), kRecordLength));
    Must(add.Call());
    if (count % kAddsPerTransaction == 0 || records.empty()) Must(commit.Call());
  }
}

inline void Flush(unsigned dbid) {
  Must(Command({.code = "C1", .dbid = dbid, .id = "DONE", .options = "F"}).Call());
}

class Attachment {
 public:
  Attachment(unsigned dbid, const std::string& location, const char* parameters = "SYNC=OFF")
      : dbid_(dbid) {
    Must(adamini_attach(dbid, location.c_str(), parameters));
  }
  ~Attachment() { adamini_detach(dbid_); }
  Attachment(const Attachment&) = delete;
  Attachment& operator=(const Attachment&) = delete;

 private:
  unsigned dbid_;
};

}  // namespace adamini::bench
