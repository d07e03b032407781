#include "tests/support/paths.h"

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace adamini::testing {

namespace fs = std::filesystem;

std::string SourcePath(std::string_view relative) {
  return fs::path(ADAMINI_SOURCE_DIR) / relative;
}

std::string CorpusPath(std::string_view relative) {
  const fs::path path = fs::path(SourcePath("../shared/corpus")) / relative;
  return fs::exists(path) ? path.string() : "";
}

std::string ReadFile(const std::string& path) {
  std::ifstream in(path, std::ios::binary);
  if (!in) throw std::runtime_error("cannot read " + path);
  std::ostringstream content;
  content << in.rdbuf();
  return content.str();
}

TempDir::TempDir() : path_(fs::temp_directory_path() / "adamini-test-XXXXXX") {
  if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("cannot create " + path_);
}

TempDir::~TempDir() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string TempDir::Write(std::string_view name, std::string_view content) const {
  const fs::path path = *this / name;
  fs::create_directories(path.parent_path());
  std::ofstream(path, std::ios::binary) << content;
  return path;
}

}  // namespace adamini::testing
