// Which database answers which database ID in this process.
#pragma once

#include <atomic>
#include <chrono>
#include <map>
#include <memory>
#include <mutex>
#include <set>
#include <string>

#include "absl/status/statusor.h"
#include "api/database/database.h"

namespace adamini::api {

namespace adatcp {
class Client;
}

// It has one of the two.
struct Route {
  std::shared_ptr<Database> local;
  std::shared_ptr<adatcp::Client> remote;
};

// Thread-safe. ID 0 stands for every ID without an entry of its own; without such an entry it
// means the only database, if there is just one.
class Router {
 public:
  static Router& Instance();

  // Changes whenever a Route that a thread has kept may have become wrong.
  static uint64_t generation() { return generation_.load(std::memory_order_acquire); }

  // Opens what ADAMINI_DB names for the ID, if nothing is attached.
  absl::StatusOr<Route> Find(unsigned dbid);
  absl::Status Attach(unsigned dbid, std::string_view location, std::string_view parameters);
  absl::Status Detach(unsigned dbid);
  void DetachAll();

  void SetReplyTimeout(std::chrono::seconds timeout);
  // Prints "adamini: <text>" on standard error, unless it has been printed before.
  void ReportOnce(const std::string& text);

 private:
  using Locations = std::map<unsigned, std::string>;

  Router();
  absl::StatusOr<Route> Open(unsigned dbid, std::string_view location, std::string_view parameters);
  absl::StatusOr<unsigned> Resolve(unsigned dbid, const Locations& configured) const;
  void AfterFork(bool in_child);

  static inline std::atomic<uint64_t> generation_ = 1;
  std::mutex mutex_;
  std::map<unsigned, Route> routes_;
  std::chrono::seconds reply_timeout_{0};
  std::set<std::string> reported_;
};

}  // namespace adamini::api
