#include "tests/fuzz/seeds.h"

#include <algorithm>
#include <filesystem>

#include "absl/strings/escaping.h"
#include "api/fixture/definition.h"
#include "api/script/parser.h"
#include "tests/support/paths.h"

namespace adamini::fuzz {
namespace {

constexpr size_t kLongestSeedBuffer = 2000;

Seeds Files(std::string_view folder, std::string_view ending) {
  std::vector<std::string> paths;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(testing::SourcePath(folder))) {
    if (entry.is_regular_file() && entry.path().string().ends_with(ending))
      paths.push_back(entry.path());
  }
  std::sort(paths.begin(), paths.end());
  std::transform(paths.begin(), paths.end(), paths.begin(), testing::ReadFile);
  return paths;
}

// Takes a literal off `code`, which starts at its opening quote.
std::string TakeLiteral(std::string_view& code, bool raw) {
  size_t end = 1;
  std::string text;
  if (raw) {
    const size_t open = code.find('(');
    const std::string closing = ")" + std::string(code.substr(1, open - 1)) + "\"";
    end = std::min(code.find(closing), code.size());
    text = code.substr(open + 1, end - open - 1);
    end += closing.size() - 1;
  } else {
    while (end < code.size() && code[end] != '"' && code[end] != '\n')
      end += code[end] == '\\' ? 2 : 1;
    absl::CUnescape(std::string(code.substr(1, end - 1)), &text);
  }
  code.remove_prefix(std::min(end + 1, code.size()));
  return text;
}

}  // namespace

Seeds TestFiles(std::string_view ending) { return Files("tests", ending); }

Seeds Literals(std::string_view folder) {
  Seeds literals;
  for (const std::string& file : Files(folder, ".cc")) {
    std::string_view code = file;
    for (size_t quote; (quote = code.find('"')) != code.npos;) {
      const bool continues = !literals.empty() && code.find_first_not_of(" \n") == quote;
      const bool raw = quote > 0 && code[quote - 1] == 'R';
      code.remove_prefix(quote);
      (continues ? literals.back() : literals.emplace_back()) += TakeLiteral(code, raw);
    }
  }
  return literals;
}

std::vector<script::Case> ConformanceCases() {
  std::vector<script::Case> cases;
  for (const std::string& text : Files("tests/conformance", ".calls")) {
    const script::Script parsed = script::ParseScript(text, "seed").value();
    cases.insert(cases.end(), parsed.cases.begin(), parsed.cases.end());
  }
  return cases;
}

std::string ConformanceFixture() { return testing::SourcePath("tests/conformance/fixtures"); }

const std::vector<SampleFile>& SampleFiles() {
  static const std::vector<SampleFile> files = [] {
    std::vector<SampleFile> read;
    const api::FixtureFolder folder = api::ListFixture(ConformanceFixture()).value();
    for (const api::FixtureFile& file : folder.files) {
      read.push_back({file.number, api::ReadDefinition(file).value().definition.fdt,
                      file.records.empty() ? "" : testing::ReadFile(file.records)});
    }
    return read;
  }();
  return files;
}

const SampleFile& TakeFile(std::string_view& input) {
  return SampleFiles()[Take<uint8_t>(input) % SampleFiles().size()];
}

std::string FileByte(uint64_t number) {
  const std::vector<SampleFile>& files = SampleFiles();
  const auto file =
      std::find_if(files.begin(), files.end(), [&](auto& f) { return f.number == number; });
  return {static_cast<char>(file - files.begin())};
}

Seeds BuffersOfCalls(script::Field buffer, script::Field companion) {
  Seeds seeds;
  for (const script::Case& test : ConformanceCases()) {
    std::string file(1, '\0');
    for (const script::Step& step : test.steps) {
      if (step.call.Has(script::Field::kFile))
        file = FileByte(step.call.Number(script::Field::kFile));
      if (!step.call.Has(buffer)) continue;
      seeds.push_back(file + JoinParts({step.call.Bytes(buffer).substr(0, kLongestSeedBuffer),
                                        step.call.Bytes(companion).substr(0, kLongestSeedBuffer)}));
    }
  }
  return seeds;
}

}  // namespace adamini::fuzz
