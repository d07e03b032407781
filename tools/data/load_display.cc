#include "tools/data/load_display.h"

#include <unistd.h>

#include "absl/strings/str_format.h"
#include "api/fixture/notes.h"

namespace adamini::tools {

api::LoadObserver LoadDisplay::observer() {
  return {.note =
              [this](const std::string& note) {
                Wipe();
                api::PrintNote(note);
              },
          .progress = [this](const api::LoadProgress& progress) { Show(progress); }};
}

void LoadDisplay::Show(const api::LoadProgress& progress) {
  constexpr std::chrono::milliseconds kInterval(100);
  if (progress.committed) {
    records_ += progress.records;
    Wipe();
    return;
  }
  const auto now = std::chrono::steady_clock::now();
  if (now < next_) return;
  next_ = now + kInterval;
  if (isatty(STDERR_FILENO) == 0) return;
  showing_ = true;
  absl::FPrintF(stderr, "\r%d records read", progress.records);
  if (progress.file_size != 0) {
    absl::FPrintF(stderr, " (%d%%)", progress.bytes_read * 100 / progress.file_size);
  }
}

void LoadDisplay::Wipe() {
  if (showing_) absl::FPrintF(stderr, "\r\x1B[K");
  showing_ = false;
}

}  // namespace adamini::tools
