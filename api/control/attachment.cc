// The control API: attaching, resetting and detaching databases, and their clocks.
#include "api/control/control_call.h"
#include "api/include/adamini.h"
#include "api/link/caller.h"
#include "api/trace/trace.h"
#include "nucleus/utility/administration.h"

namespace adamini::api {
namespace {

// The years 1 to 9999, which date-time fields can hold.
constexpr int64_t kEarliest = -62'135'596'800 * nucleus::kSecond;
constexpr int64_t kLatest = 253'402'300'800 * nucleus::kSecond - 1;

absl::Status MoveClock(Database& database, int64_t time, bool relative) {
  nucleus::Administration admin(database.nucleus());
  if (relative && time < 0) return absl::InvalidArgumentError("the clock advances only forward");
  const int64_t base = relative ? admin.shared().clock.Now() : 0;
  if (time > kLatest - base || time < kEarliest) {
    return absl::InvalidArgumentError("the clock goes from the year 1 to the year 9999");
  }
  relative ? trace::NoteClockAdvance(time) : trace::NoteClockSet(time);
  admin.SetClock(base + time);
  return absl::OkStatus();
}

// Whatever kept a database from opening or closing, it is not active.
absl::Status AsNotActive(const absl::Status& status) {
  if (status.ok() || absl::IsAborted(status)) return status;
  return absl::UnavailableError(status.message());
}

}  // namespace
}  // namespace adamini::api

using namespace adamini::api;  // NOLINT(google-build-using-namespace): these symbols are global

int adamini_attach(unsigned dbid, const char* location, const char* parameters) {
  return RunControl(__func__, [&] {
    if (location == nullptr) return absl::UnavailableError("the location is null");
    return Router::Instance().Attach(dbid, location, parameters != nullptr ? parameters : "");
  });
}

int adamini_detach(unsigned dbid) {
  return RunControl(__func__, [&] { return AsNotActive(Router::Instance().Detach(dbid)); });
}

int adamini_reset(unsigned dbid) {
  return RunControl(__func__, dbid, [](Database& database) { return database.Reset(); });
}

const char* adamini_last_error() { return Caller::OfThisThread().error.Text().c_str(); }

int adamini_clock_set(unsigned dbid, int64_t microseconds) {
  return RunControl(__func__, dbid,
                    [&](Database& database) { return MoveClock(database, microseconds, false); });
}

int adamini_clock_advance(unsigned dbid, int64_t microseconds) {
  return RunControl(__func__, dbid,
                    [&](Database& database) { return MoveClock(database, microseconds, true); });
}
