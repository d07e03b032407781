// Where tests find their inputs and put their files.
#pragma once

#include <string>
#include <string_view>

namespace adamini::testing {

// A path below the project's root.
std::string SourcePath(std::string_view relative);

// A path below the reference corpus beside the checkout, or "" when there is none.
std::string CorpusPath(std::string_view relative);

std::string ReadFile(const std::string& path);

// A new directory that is removed with all it holds.
class TempDir {
 public:
  TempDir();
  ~TempDir();
  TempDir(const TempDir&) = delete;
  TempDir& operator=(const TempDir&) = delete;

  const std::string& path() const { return path_; }
  std::string operator/(std::string_view name) const { return path_ + "/" + std::string(name); }

  // Writes a file, with any folders above it, and returns its path.
  std::string Write(std::string_view name, std::string_view content) const;

 private:
  std::string path_;
};

}  // namespace adamini::testing
