#pragma once

#include <string>

namespace adamini::tools {

// A new directory that is removed with the files in it. Those that killed runs have left in the
// same parent are removed first.
class StagingDirectory {
 public:
  // Throws storage::Error.
  explicit StagingDirectory(const std::string& parent);
  ~StagingDirectory();
  StagingDirectory(const StagingDirectory&) = delete;
  StagingDirectory& operator=(const StagingDirectory&) = delete;

  const std::string& path() const { return path_; }

 private:
  std::string path_;
  int lock_ = -1;  // tells it from an abandoned one
};

}  // namespace adamini::tools
