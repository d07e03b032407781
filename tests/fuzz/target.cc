#include "tests/fuzz/target.h"

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>
#include <optional>

#include "tests/support/paths.h"

namespace adamini::fuzz {
namespace {

struct Entry {
  void (*run)(std::string_view);
  Seeds (*seeds)();
};

std::map<std::string, Entry>& Targets() {
  static std::map<std::string, Entry> targets;
  return targets;
}

const Entry* chosen = nullptr;

std::optional<std::string> Flag(int count, char** arguments, std::string_view prefix) {
  for (int i = 1; i < count; ++i) {
    if (std::string_view(arguments[i]).starts_with(prefix)) return arguments[i] + prefix.size();
  }
  return std::nullopt;
}

void Sow(const Seeds& seeds, const std::filesystem::path& corpus) {
  Require(!seeds.empty(), "the tests give this target seeds");
  std::filesystem::create_directories(corpus);
  for (const std::string& seed : seeds) {
    std::ofstream(corpus / ("seed-" + std::to_string(std::hash<std::string>()(seed)))) << seed;
  }
}

}  // namespace

Target::Target(const char* name, void (*run)(std::string_view), Seeds (*seeds)()) {
  Targets()[name] = {run, seeds};
}

void Require(bool holds, std::string_view promise) {
  if (holds) return;
  std::fprintf(stderr, "broken promise: %.*s\n", static_cast<int>(promise.size()), promise.data());
  std::abort();
}

const std::string& ScratchFolder() {
  static const testing::TempDir folder;
  return folder.path();
}

std::string ScratchFile(std::string_view name, std::string_view content) {
  const std::filesystem::path path = std::filesystem::path(ScratchFolder()) / name;
  std::filesystem::create_directories(path.parent_path());
  std::filesystem::remove(path);  // truncating would make some file systems sync
  std::ofstream(path, std::ios::binary) << content;
  return path;
}

std::string_view TakePart(std::string_view& input) {
  const std::string_view part = input.substr(0, input.find(kSeparator));
  input.remove_prefix(std::min(input.size(), part.size() + kSeparator.size()));
  return part;
}

std::string JoinParts(const std::vector<std::string_view>& parts) {
  std::string joined;
  for (const std::string_view& part : parts) {
    joined.append(&part == parts.data() ? "" : kSeparator).append(part);
  }
  return joined;
}

}  // namespace adamini::fuzz

extern "C" int LLVMFuzzerInitialize(int* count, char*** arguments) {
  using namespace adamini::fuzz;
  // No input may reach a database other than those that the targets attach.
  for (const char* name : {"ADAMINI_DB", "ADAMINI_PARAMS", "ADAMINI_TRACE", "ADAMINI_FAULTS"}) {
    unsetenv(name);
  }
  const auto target = Targets().find(Flag(*count, *arguments, "--target=").value_or(""));
  if (target == Targets().end()) {
    std::fputs("give --target=NAME, one of:", stderr);
    for (const auto& [name, entry] : Targets()) std::fprintf(stderr, " %s", name.c_str());
    std::fputs("\n", stderr);
    std::exit(2);
  }
  chosen = &target->second;
  const std::optional<std::string> named = Flag(*count, *arguments, "--corpus=");
  if (!named) return 0;
  static std::string corpus = named->empty() ? ScratchFolder() + "/corpus" : *named;
  Sow(chosen->seeds(), corpus);
  static std::vector<char*> extended(*arguments, *arguments + *count);
  extended.insert(extended.end(), {corpus.data(), nullptr});
  *arguments = extended.data();
  ++*count;
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  adamini::fuzz::chosen->run({reinterpret_cast<const char*>(data), size});
  return 0;
}
