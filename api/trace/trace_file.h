#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

namespace spdlog {
class logger;
}

namespace adamini::trace {

// Where a trace goes. Each piece of text is with the operating system when Write returns, so a
// crash loses nothing. Not thread-safe.
class TraceFile {
 public:
  // Empties the file; if another process is writing it, takes "<stem>.<process ID><extension>".
  // Null, after a warning on standard error, if it cannot be opened.
  static std::unique_ptr<TraceFile> Open(const std::string& path);

  TraceFile(std::FILE* file, std::string path);
  ~TraceFile();
  TraceFile(const TraceFile&) = delete;
  TraceFile& operator=(const TraceFile&) = delete;

  // After a failure it warns once and writes no more: a trace with a hole would mislead.
  void Write(std::string_view text);

 private:
  std::FILE* const file_;
  const std::string path_;
  const std::unique_ptr<spdlog::logger> logger_;  // not registered: the host's spdlog never sees it
};

}  // namespace adamini::trace
