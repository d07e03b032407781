// The control API for C++17: a database that is attached for as long as the object lives.
// adamini.h describes each operation. Failures are thrown as adamini::Error.
#ifndef ADAMINI_HPP_
#define ADAMINI_HPP_

#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "adamini.h"

namespace adamini {

class Error : public std::runtime_error {
 public:
  Error(int response, const char* message) : std::runtime_error(message), response_(response) {}
  int response() const { return response_; }

 private:
  int response_;
};

class Database {
 public:
  using Lines = std::vector<std::string>;

  Database(unsigned dbid, const std::string& location, const std::string& parameters = "")
      : dbid_(dbid) {
    Check(adamini_attach(dbid, location.c_str(), parameters.c_str()));
  }
  Database(Database&& other) noexcept
      : dbid_(other.dbid_), attached_(std::exchange(other.attached_, false)) {}
  Database& operator=(Database&&) = delete;
  // A destructor cannot throw, so it only prints a failure. Call Detach() to get it as an Error.
  ~Database() {
    if (attached_ && adamini_detach(dbid_) != 0) {
      std::fprintf(stderr, "adamini: %s\n", adamini_last_error());
    }
  }

  unsigned dbid() const { return dbid_; }

  void Detach() {
    if (std::exchange(attached_, false)) Check(adamini_detach(dbid_));
  }
  void Reset() { Check(adamini_reset(dbid_)); }
  void Snapshot(const std::string& name) { Check(adamini_snapshot(dbid_, name.c_str())); }
  void Restore(const std::string& name) { Check(adamini_restore(dbid_, name.c_str())); }
  Lines Diff() const { return GetLines(adamini_diff, nullptr); }
  Lines Diff(const std::string& snapshot) const { return GetLines(adamini_diff, snapshot.c_str()); }

  void DefineFile(unsigned file, const std::string& definition, const std::string& options = "") {
    Check(adamini_define_file(dbid_, file, definition.c_str(), options.c_str()));
  }
  // Returns the ISN of the last record.
  std::uint32_t AddRecords(unsigned file, const std::string& records) {
    std::uint32_t isn = 0;
    Check(adamini_add_records(dbid_, file, records.c_str(), &isn));
    return isn;
  }

  void AddFaults(const std::string& rules) { Check(adamini_add_faults(dbid_, rules.c_str())); }
  Lines UnfiredFaults() const { return GetLines(adamini_unfired_faults); }
  Lines Warnings() const { return GetLines(adamini_warnings); }
  std::uint64_t Count(const char* counter, const char* command = nullptr, unsigned file = 0) const {
    std::uint64_t count = 0;
    Check(adamini_count(dbid_, counter, command, file, &count));
    return count;
  }

  void SetClock(std::chrono::microseconds since_1970) {
    Check(adamini_clock_set(dbid_, since_1970.count()));
  }
  void AdvanceClock(std::chrono::microseconds span) {
    Check(adamini_clock_advance(dbid_, span.count()));
  }

 private:
  static void Check(int response) {
    if (response != 0) throw Error(response, adamini_last_error());
  }

  template <typename Function, typename... Arguments>
  Lines GetLines(Function function, Arguments... arguments) const {
    const char* text = "";
    Check(function(dbid_, arguments..., &text));
    Lines lines;
    for (const char* end; (end = std::strchr(text, '\n')) != nullptr; text = end + 1) {
      lines.emplace_back(text, end);
    }
    return lines;
  }

  unsigned dbid_;
  bool attached_ = true;
};

}  // namespace adamini

#endif  // ADAMINI_HPP_
