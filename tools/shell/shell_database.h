#pragma once

#include <functional>
#include <string>

#include "absl/status/statusor.h"
#include "api/adatcp/address.h"
#include "nucleus/utility/administration.h"

namespace adamini::tools {

// The database of a shell. A directory stays read-only until the first call, because opening it
// for updates writes a checkpoint, and looking must change nothing.
class ShellDatabase {
 public:
  using View = std::function<absl::StatusOr<std::string>(nucleus::Administration&)>;

  ShellDatabase(std::string location, unsigned dbid);
  ~ShellDatabase() { Close().IgnoreError(); }
  ShellDatabase(const ShellDatabase&) = delete;
  ShellDatabase& operator=(const ShellDatabase&) = delete;

  unsigned dbid() const { return dbid_; }
  bool is_remote() const { return api::adatcp::IsAddress(location_); }

  absl::Status OpenForLooking();
  absl::Status OpenForCalls() { return Attach(location_); }
  // Backs out open transactions, and ends the calls that wait.
  absl::Status Close();

  // Runs the view while no call does. Fails for a served database.
  absl::StatusOr<std::string> Look(const View& view);

 private:
  absl::Status Attach(const std::string& location);

  const std::string location_;
  const unsigned dbid_;
  std::string attached_;  // the location, or "" while closed
};

}  // namespace adamini::tools
