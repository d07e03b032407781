#include "api/trace/trace_file.h"

#include <fcntl.h>
#include <spdlog/logger.h>
#include <spdlog/pattern_formatter.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

namespace adamini::trace {
namespace {

// A trace holds the records that a program has read.
constexpr mode_t kOwnerOnly = 0600;

void Warn(const std::string& path) {
  std::fprintf(stderr, "adamini: warning: ADAMINI_TRACE: cannot write %s: %s\n", path.c_str(),
               std::strerror(errno));
}

// Fails with EWOULDBLOCK if another process has the file.
int OpenAlone(const std::string& path) {
  const int fd = open(path.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, kOwnerOnly);
  if (fd < 0) return fd;
  const bool taken = flock(fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  // A terminal or pipe cannot be emptied, and need not be.
  if (!taken && (ftruncate(fd, 0) == 0 || errno == EINVAL)) return fd;
  const int error = errno;
  close(fd);
  errno = error;
  return -1;
}

std::string WithProcessId(std::string path) {
  const size_t dot = path.find_last_of("./");
  const bool has_extension = dot != path.npos && path[dot] == '.';
  return path.insert(has_extension ? dot : path.size(), "." + std::to_string(getpid()));
}

}  // namespace

std::unique_ptr<TraceFile> TraceFile::Open(const std::string& path) {
  std::string name = path;
  int fd = OpenAlone(name);
  if (fd < 0 && errno == EWOULDBLOCK) fd = OpenAlone(name = WithProcessId(path));
  std::FILE* file = fd < 0 ? nullptr : fdopen(fd, "a");
  if (file != nullptr) return std::make_unique<TraceFile>(file, name);
  Warn(name);
  return nullptr;
}

TraceFile::TraceFile(std::FILE* file, std::string path)
    : file_(file),
      path_(std::move(path)),
      logger_(std::make_unique<spdlog::logger>(
          "adamini",
          std::make_shared<spdlog::sinks::stdout_sink_base<spdlog::details::console_nullmutex>>(
              file))) {
  std::setvbuf(file_, nullptr, _IONBF, 0);
  logger_->set_formatter(
      std::make_unique<spdlog::pattern_formatter>("%v", spdlog::pattern_time_type::utc, ""));
  logger_->set_error_handler([](const std::string&) {});
}

TraceFile::~TraceFile() { std::fclose(file_); }

void TraceFile::Write(std::string_view text) {
  if (std::ferror(file_) != 0) return;
  logger_->log(spdlog::level::info, spdlog::string_view_t(text.data(), text.size()));
  if (std::ferror(file_) != 0) Warn(path_);
}

}  // namespace adamini::trace
