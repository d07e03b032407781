// adamini bench: a mix of commands on the user's own data, with throughput and latencies.
#include <algorithm>
#include <cstdlib>
#include <memory>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "adamini.h"
#include "api/adatcp/address.h"
#include "fdt/response.h"
#include "storage/store.h"
#include "tools/bench/load.h"
#include "tools/cli/number_option.h"
#include "tools/cli/subcommand.h"

namespace adamini::tools::bench {
namespace {

constexpr unsigned kMostUsers = 1000;  // a server's default number of connections
constexpr double kMostSeconds = 86400;
constexpr unsigned kHighestWeight = 1'000'000;
constexpr size_t kSecretLength = 8;

struct Percentile {
  const char* name;
  double fraction;
};
constexpr Percentile kPercentiles[] = {
    {"p50", 0.5}, {"p90", 0.9}, {"p99", 0.99}, {"p99.9", 0.999}, {"max", 1}};

absl::Status ReadMix(const std::string& mix, Plan& plan) {
  for (const std::string& item : std::vector<std::string>(absl::StrSplit(mix, ','))) {
    const size_t equals = item.find('=');
    const auto* const name =
        std::find(kWorkNames.begin(), kWorkNames.end(), item.substr(0, equals));
    unsigned weight = 1;
    if (name == kWorkNames.end() || plan.weights[name - kWorkNames.begin()] != 0 ||
        (equals != std::string::npos && !absl::SimpleAtoi(item.substr(equals + 1), &weight)) ||
        weight == 0 || weight > kHighestWeight) {
      return absl::InvalidArgumentError(absl::StrCat(
          "--mix: found '", item, "', expected L1, L2, L3, S1, A1 or N1, each once and with an ",
          "optional weight, as in L1=9,A1=1"));
    }
    plan.weights[name - kWorkNames.begin()] = weight;
  }
  return {};
}

absl::Status ReadSecret(const char* variable, std::string* secret) {
  if (const char* const value = std::getenv(variable)) *secret = value;
  if (secret->size() <= kSecretLength) return {};
  return absl::InvalidArgumentError(absl::StrCat(variable, " has more than 8 characters"));
}

absl::Status ReadOptions(const Arguments& arguments, Plan& plan) {
  RETURN_IF_FAILED(ReadNumber(arguments, "--file", 1, UINT16_MAX, &plan.file));
  RETURN_IF_FAILED(ReadNumber(arguments, "--users", 1, kMostUsers, &plan.users));
  RETURN_IF_FAILED(ReadNumber(arguments, "--seconds", 0.01, kMostSeconds, &plan.seconds));
  RETURN_IF_FAILED(ReadMix(arguments.Value("--mix", "L1"), plan));
  RETURN_IF_FAILED(ReadSecret("ADAMINI_PASSWORD", &plan.password));
  RETURN_IF_FAILED(ReadSecret("ADAMINI_CIPHER", &plan.cipher_code));
  plan.read_format = arguments.Value("--fields");
  plan.descriptor = arguments.Value("--descriptor");
  if (plan.read_format.size() > kRecordBufferSize)
    return absl::InvalidArgumentError("--fields is too long");
  return {};
}

// Without --write a database directory is opened as scratch:, and a server takes only reads.
absl::Status Attach(const Arguments& arguments, const Plan& plan) {
  std::string location = arguments.Value("LOCATION");
  if (!arguments.Has("--write")) {
    if (api::adatcp::IsAddress(location) && (plan.Has(Work::kUpdate) || plan.Has(Work::kAdd))) {
      return absl::FailedPreconditionError(
          "A1 and N1 would change the served database; allow that with --write");
    }
    if (storage::Store::IsDatabase(location)) location.insert(0, "scratch:");
  }
  if (adamini_attach(kDbid, location.c_str(), nullptr) == 0) return {};
  return absl::FailedPreconditionError(adamini_last_error());
}

uint64_t Failures(const Tally& tally) {
  uint64_t sum = 0;
  for (const auto& [response, count] : tally.failures) sum += count;
  return sum;
}

void PrintRow(std::string_view name, const Tally& tally, double seconds) {
  const uint64_t count = tally.latencies.count();
  absl::PrintF("%-5s %12d %12.0f %8d", std::string(name), count,
               static_cast<double>(count) / seconds, Failures(tally));
  for (const Percentile& percentile : kPercentiles) {
    absl::PrintF(" %9.2f",
                 static_cast<double>(tally.latencies.Percentile(percentile.fraction)) / 1e3);
  }
  absl::PrintF("\n");
}

void PrintTable(const Plan& plan, const Tallies& tallies, const Tally& all, double seconds) {
  absl::PrintF("File %d, %d user%s, %.2f s; latencies in microseconds\n", plan.file, plan.users,
               plan.users == 1 ? "" : "s", seconds);
  absl::PrintF("%-5s %12s %12s %8s", "", "operations", "per second", "failed");
  for (const Percentile& percentile : kPercentiles) absl::PrintF(" %9s", percentile.name);
  absl::PrintF("\n");
  for (size_t work = 0; work < tallies.size(); ++work) {
    if (plan.weights[work] > 0) PrintRow(kWorkNames[work], tallies[work], seconds);
  }
  PrintRow("all", all, seconds);
}

// It holds only numbers and our own names, so nothing needs escaping.
std::string ToJson(const Tally& tally, double seconds) {
  const uint64_t count = tally.latencies.count();
  std::vector<std::string> failures;
  for (const auto& [response, times] : tally.failures)
    failures.push_back(absl::StrFormat(R"("%d": %d)", response, times));
  std::vector<std::string> latencies;
  for (const auto& [name, fraction] : kPercentiles) {
    latencies.push_back(absl::StrFormat(R"("%s": %d)", name, tally.latencies.Percentile(fraction)));
  }
  return absl::StrFormat(
      R"({"operations": %d, "per_second": %.1f, "failures": {%s}, "latency_ns": {%s}})", count,
      static_cast<double>(count) / seconds, absl::StrJoin(failures, ", "),
      absl::StrJoin(latencies, ", "));
}

void PrintJson(const Plan& plan, const Tallies& tallies, const Tally& all, double seconds) {
  absl::PrintF(R"({"version": 1, "file": %d, "users": %d, "seconds": %.3f, "work": {)", plan.file,
               plan.users, seconds);
  for (size_t work = 0; work < tallies.size(); ++work) {
    if (plan.weights[work] == 0) continue;
    absl::PrintF("\n  \"%s\": %s,", std::string(kWorkNames[work]), ToJson(tallies[work], seconds));
  }
  absl::PrintF("\n  \"all\": %s}}\n", ToJson(all, seconds));
}

absl::Status Measure(const Arguments& arguments, Plan& plan) {
  const absl::Status surveyed = Survey(plan);
  plan.Prepare({.code = "CL"}).Call();
  RETURN_IF_FAILED(surveyed);
  const auto tallies = std::make_unique<Tallies>();
  const double seconds = RunLoad(plan, tallies.get());
  Tally all;
  for (const Tally& tally : *tallies) all.Merge(tally);
  (arguments.Has("--json") ? PrintJson : PrintTable)(plan, *tallies, all, seconds);
  if (all.failures.empty()) return {};
  return absl::AbortedError(
      absl::StrCat(Failures(all), " operations failed, for instance with ", all.first_failure));
}

int Bench(const Arguments& arguments) {
  Plan plan;
  absl::Status status = ReadOptions(arguments, plan);
  if (!status.ok()) return Fail(std::string(status.message()), kExitUsage);
  if (status = Attach(arguments, plan); status.ok()) {
    status = Measure(arguments, plan);
    if (adamini_detach(kDbid) != 0) status.Update(absl::InternalError(adamini_last_error()));
  }
  return status.ok() ? kExitSuccess : Fail(std::string(status.message()));
}

const Registration kBench({
    .name = "bench",
    .summary = "Measure a mix of commands on your own data",
    .example = "adamini bench db --file 11 --mix L1=8,S1=1,A1=1 --users 4 --seconds 10",
    .options = {{"LOCATION", "Any location, also adatcp://host:port", Option::Kind::kValue, true},
                {"--file",
                 "The file number; ADAMINI_PASSWORD and ADAMINI_CIPHER open a protected one",
                 Option::Kind::kValue, true},
                {"--mix", "L1, L2, L3, S1, A1 and N1 with their weights (default L1)"},
                {"--users", "Each is a thread (default 1)"},
                {"--seconds", "How long to run (default 5)"},
                {"--fields", "The format buffer of the reads (default: all fields but LA and LB)"},
                {"--descriptor", "The field of L3 and S1 (default: a unique one, or the first)"},
                {"--write", "Let A1 and N1 change the database; otherwise changes are private",
                 Option::Kind::kFlag},
                {"--json", "Print JSON", Option::Kind::kFlag}},
    .run = Bench,
});

}  // namespace
}  // namespace adamini::tools::bench
