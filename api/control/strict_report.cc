#include "api/control/strict_report.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"

namespace adamini::api {
namespace {

// A loop may repeat a mistake without end, and the first few say it all.
constexpr size_t kLastingBytes = 2048;

}  // namespace

StrictReport::StrictReport() {
  if (const char* directory = std::getenv(kStrictReportVariable)) directory_ = directory;
}

void StrictReport::Add(std::string_view finding) {
  if (lasting_.size() > kLastingBytes || lasting_.find(finding) != std::string::npos) return;
  lasting_.append(finding).push_back('\n');
}

void StrictReport::Write(const std::vector<std::string>& at_end) {
  if (!is_wanted()) return;
  std::string text = lasting_;
  for (const std::string& finding : at_end) absl::StrAppend(&text, finding, "\n");
  text.push_back('\0');
  if (text == written_) return;

  // No descriptor is kept: the program may close those that it does not know.
  const bool is_new = path_.empty();
  if (is_new) path_ = absl::StrCat(directory_, "/", getpid(), "-XXXXXX");
  const int file =
      is_new ? mkostemp(path_.data(), O_CLOEXEC) : open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  if (file < 0 || write(file, text.data(), text.size()) != std::ssize(text)) {
    std::fprintf(stderr, "adamini: `adamini strict` will miss this process's findings: %s: %s\n",
                 path_.c_str(), std::strerror(errno));
    directory_.clear();
  }
  if (file >= 0) close(file);
  written_ = std::move(text);
}

void StrictReport::StartAfresh() {
  path_.clear();
  lasting_.clear();
  written_.clear();
}

std::vector<std::string> ReadStrictReport(const std::string& path) {
  std::ifstream file(path);
  std::string text;
  std::getline(file, text, '\0');
  return absl::StrSplit(text, '\n', absl::SkipEmpty());
}

}  // namespace adamini::api
