// One program holds every fuzz target: `adamini_fuzz --target=NAME [libFuzzer flags] [inputs]`.
// With `--corpus=DIR` it first fills that folder with seeds made of the project's own tests;
// with an empty DIR, a temporary one.
#pragma once

#include <cstring>
#include <string>
#include <string_view>
#include <vector>

namespace adamini::fuzz {

using Seeds = std::vector<std::string>;

// A constant of this type, at namespace scope, adds a target. Name it in CMakeLists.txt too.
struct Target {
  Target(const char* name, void (*run)(std::string_view input), Seeds (*seeds)());
};

// Ends the run, as a finding, unless `holds`.
void Require(bool holds, std::string_view promise);

// A directory that lasts as long as the process.
const std::string& ScratchFolder();
// Writes a file there and returns its path.
std::string ScratchFile(std::string_view name, std::string_view content);

// A copy with nothing readable after it.
class ExactCopy {
 public:
  explicit ExactCopy(std::string_view bytes) : bytes_(bytes.begin(), bytes.end()) {}
  operator std::string_view() const { return {bytes_.data(), bytes_.size()}; }

 private:
  std::vector<char> bytes_;
};

// Inputs with several parts put these between them, so that mutations keep the parts apart.
inline constexpr std::string_view kSeparator = "\x1F\x1E";

// These take from the front of `input`, and give zeros or nothing once it has ended.
std::string_view TakePart(std::string_view& input);
template <typename Plain>
Plain Take(std::string_view& input) {
  Plain value{};
  input.remove_prefix(input.copy(reinterpret_cast<char*>(&value), sizeof value));
  return value;
}

std::string JoinParts(const std::vector<std::string_view>& parts);

}  // namespace adamini::fuzz
