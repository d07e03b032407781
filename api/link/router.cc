#include "api/link/router.h"

#include <pthread.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "api/adatcp/client.h"
#include "api/database/location.h"
#include "api/trace/trace.h"

namespace adamini::api {
namespace {

constexpr unsigned kHighestDatabaseId = 65535;
// A program that tries every database ID must not fill memory with what it was told.
constexpr size_t kMaxReports = 100;

absl::Status BadId(std::string_view id) {
  return absl::InvalidArgumentError(absl::StrCat("there is no database ID ", std::string(id),
                                                 "; they go up to ", kHighestDatabaseId));
}

absl::StatusOr<std::map<unsigned, std::string>> ReadEnvironment() {
  const char* text = std::getenv("ADAMINI_DB");
  std::map<unsigned, std::string> locations;
  const std::vector<std::string> entries =
      absl::StrSplit(text != nullptr ? text : "", ',', absl::SkipWhitespace());
  for (std::string entry : entries) {
    absl::StripAsciiWhitespace(&entry);
    const size_t digits = entry.find_first_not_of("0123456789");
    unsigned dbid = 0;
    if (digits != 0 && digits != std::string::npos && entry[digits] == '=') {
      const std::string id = entry.substr(0, digits);
      if (!absl::SimpleAtoi(id, &dbid) || dbid > kHighestDatabaseId) return BadId(id);
      entry.erase(0, digits + 1);
    }
    if (locations.emplace(dbid, entry).second) continue;
    return absl::InvalidArgumentError(absl::StrCat(
        "ADAMINI_DB has two entries for ", dbid != 0 ? std::to_string(dbid) : "every other ID",
        "; write it as [dbid=]location,..."));
  }
  return locations;
}

void TraceAttach(std::string_view parameters, bool has_faults) {
  std::string all = ParametersOfEnvironment();
  if (!all.empty() && !parameters.empty()) all += ',';
  trace::NoteAttach(all.append(parameters));
  if (has_faults) trace::NoteUnreplayable("ADAMINI_FAULTS");
}

absl::Status Close(const Route& route) {
  return route.local != nullptr ? route.local->Close() : absl::OkStatus();
}

}  // namespace

Router& Router::Instance() {
  // Never destroyed: a program may call from its own exit handlers.
  static auto* const router = new Router();
  return *router;
}

Router::Router() {
  pthread_atfork(
      [] {
        Instance().mutex_.lock();
        for (const auto& [dbid, route] : Instance().routes_) {
          if (route.local != nullptr) route.local->nucleus().PrepareFork();
        }
      },
      [] { Instance().AfterFork(false); }, [] { Instance().AfterFork(true); });
}

void Router::AfterFork(bool in_child) {
  for (const auto& [dbid, route] : routes_) {
    if (route.local != nullptr) route.local->AfterFork(in_child);
  }
  mutex_.unlock();
}

absl::StatusOr<unsigned> Router::Resolve(unsigned dbid, const Locations& configured) const {
  if (dbid > kHighestDatabaseId) return BadId(std::to_string(dbid));
  std::set<unsigned> known;
  for (const auto& [id, route] : routes_) known.insert(id);
  for (const auto& [id, location] : configured) known.insert(id);
  if (known.contains(dbid)) return dbid;
  if (known.contains(0)) return 0;
  if (dbid == 0 && known.size() == 1) return *known.begin();
  return absl::NotFoundError(absl::StrCat("no database has the ID ", dbid, "; set ADAMINI_DB=",
                                          dbid, "=LOCATION, or call adamini_attach"));
}

absl::StatusOr<Route> Router::Find(unsigned dbid) {
  const std::lock_guard lock(mutex_);
  if (const auto found = routes_.find(dbid); found != routes_.end()) return found->second;
  const absl::StatusOr<Locations> configured = ReadEnvironment();
  RETURN_IF_FAILED(configured.status());
  const absl::StatusOr<unsigned> id = Resolve(dbid, *configured);
  RETURN_IF_FAILED(id.status());
  if (const auto found = routes_.find(*id); found != routes_.end()) return found->second;
  return Open(*id, configured->at(*id), {});
}

absl::StatusOr<Route> Router::Open(unsigned dbid, std::string_view location,
                                   std::string_view parameters) {
  Route route;
  if (adatcp::IsAddress(location)) {
    absl::StatusOr<adatcp::Address> address = adatcp::ParseAddress(location);
    RETURN_IF_FAILED(address.status());
    if (!parameters.empty()) {
      return absl::InvalidArgumentError("a served database has its server's parameters");
    }
    route.remote = std::make_shared<adatcp::Client>(*std::move(address));
    route.remote->set_reply_timeout(reply_timeout_);
    RETURN_IF_FAILED(route.remote->Probe());
  } else {
    const absl::StatusOr<nucleus::Parameters> parsed = ReadParameters(parameters);
    RETURN_IF_FAILED(parsed.status());
    absl::StatusOr<std::vector<FaultRule>> faults = FaultRulesOfEnvironment();
    RETURN_IF_FAILED(faults.status());
    std::erase_if(*faults, [dbid](const FaultRule& rule) {
      return dbid != 0 && rule.dbid != 0 && rule.dbid != dbid;
    });
    auto nucleus = OpenLocation(location, Use::kAsNamed, *parsed, Notes::kOneLine);
    RETURN_IF_FAILED(nucleus.status());
    route.local = std::make_shared<Database>(std::string(location), *std::move(nucleus), *faults);
    TraceAttach(parameters, !faults->empty());
  }
  ++generation_;
  return routes_[dbid] = route;
}

absl::Status Router::Attach(unsigned dbid, std::string_view location, std::string_view parameters) {
  const std::lock_guard lock(mutex_);
  if (routes_.contains(dbid)) {
    return absl::AlreadyExistsError(
        absl::StrCat("database ", dbid, " is attached already; detach it first"));
  }
  const absl::Status status = dbid > kHighestDatabaseId ? BadId(std::to_string(dbid))
                                                        : Open(dbid, location, parameters).status();
  return status.ok() ? status : absl::UnavailableError(status.message());
}

// The mutex is kept, so that no call opens the directory again before it has been closed.
absl::Status Router::Detach(unsigned dbid) {
  const std::lock_guard lock(mutex_);
  const absl::StatusOr<unsigned> id = Resolve(dbid, ReadEnvironment().value_or(Locations()));
  RETURN_IF_FAILED(id.status());
  const auto node = routes_.extract(*id);
  ++generation_;
  return node ? Close(node.mapped()) : absl::OkStatus();
}

void Router::DetachAll() {
  const std::lock_guard lock(mutex_);
  for (const auto& [dbid, route] : routes_) {
    const absl::Status status = Close(route);
    const std::string message(status.message());
    if (absl::IsAborted(status)) {
      std::fprintf(stderr,
                   "adamini: failure under STRICT, which `adamini strict PROGRAM` turns into an "
                   "exit status: %s\n",
                   message.c_str());
    } else if (!status.ok()) {
      std::fprintf(stderr, "adamini: %s\n", message.c_str());
    }
  }
}

void Router::SetReplyTimeout(std::chrono::seconds timeout) {
  const std::lock_guard lock(mutex_);
  reply_timeout_ = timeout;
  for (const auto& [dbid, route] : routes_) {
    if (route.remote != nullptr) route.remote->set_reply_timeout(timeout);
  }
}

void Router::ReportOnce(const std::string& text) {
  const std::lock_guard lock(mutex_);
  if (reported_.size() == kMaxReports || !reported_.insert(text).second) return;
  std::fprintf(stderr, "adamini: %s\n", text.c_str());
}

}  // namespace adamini::api
