// How a utility talks to the `adamini serve` that has a database directory open: through the
// socket `operator` in that directory, so only those who may write to its files can.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "api/adatcp/socket.h"

namespace adamini::tools {

// A request is this one byte. The reply is '+' and a number (8), or '-' and a reason.
enum class OperatorCommand : char {
  kLogNumber = 'L',  // of the log being written
  kSwitchLog = 'S',  // the same, after beginning the next one
  // From its reply until kEndSave, or the link's end, data.mdb stays as it is.
  kBeginDatabaseSave = '1',
  kBeginFileSave = '4',
  kEndSave = 'E',  // the log entry of the closing checkpoint
};

// A socket at that place, listening or connected; null on failure, with errno set.
std::unique_ptr<api::adatcp::Socket> OpenOperatorSocket(const std::string& directory, bool listens);

std::string OperatorSocketPath(const std::string& directory);

class OperatorLink {
 public:
  // Nothing if the directory is not being served.
  static std::optional<OperatorLink> Dial(const std::string& directory);

  // Waits while the server attends to another link.
  absl::StatusOr<uint64_t> Ask(OperatorCommand command);

 private:
  std::unique_ptr<api::adatcp::Socket> socket_;
};

}  // namespace adamini::tools
