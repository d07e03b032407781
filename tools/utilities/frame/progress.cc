#include "tools/utilities/frame/progress.h"

#include <unistd.h>

#include <cstdio>
#include <ctime>

#include "tools/utilities/frame/failure.h"

namespace adamini::tools {
namespace {

constexpr int64_t kMillisecondsBetween = 200;
constexpr char kEraseLine[] = "\r\033[K";

int64_t Milliseconds() {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
}

}  // namespace

Progress::Progress(std::string what, uint64_t total)
    : what_(std::move(what)),
      total_(total),
      terminal_(isatty(STDERR_FILENO) == 1),
      next_show_(Milliseconds() + kMillisecondsBetween) {}

Progress::~Progress() {
  if (shown_) std::fputs(kEraseLine, stderr);
}

void Progress::Show() {
  const int64_t now = Milliseconds();
  if (now < next_show_) return;
  next_show_ = now + kMillisecondsBetween;
  shown_ = true;
  const std::string share = total_ == 0 ? "" : Text(" (", done_ * 100 / total_, "%)");
  std::fputs(Text(kEraseLine, done_, " ", what_, share).c_str(), stderr);
}

}  // namespace adamini::tools
