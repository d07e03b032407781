// How the processes under `adamini strict` tell it their findings.
//
// It names a directory in the environment, where each database of each process keeps one file:
// a finding per line, then a zero byte. The file always says what would be found if the process
// ended now, because many end without running exit handlers: Go programs, forked test cases.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace adamini::api {

inline constexpr char kStrictReportVariable[] = "ADAMINI_STRICT_REPORT";

// Thread-compatible.
class StrictReport {
 public:
  // Does nothing unless this process runs under `adamini strict`.
  StrictReport();

  bool is_wanted() const { return !directory_.empty(); }

  // A finding that stays. It is written by the next Write().
  void Add(std::string_view finding);
  // `at_end` are the findings that the program can still avert; they replace those last given.
  void Write(const std::vector<std::string>& at_end);
  // In a forked child, whose findings are its own.
  void StartAfresh();

 private:
  std::string directory_;
  std::string path_;
  std::string lasting_;
  std::string written_;
};

// The findings in the file at `path`.
std::vector<std::string> ReadStrictReport(const std::string& path);

}  // namespace adamini::api
