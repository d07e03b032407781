#include "tools/serve/operator_link.h"

#include <fcntl.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <array>

#include "storage/bytes.h"

namespace adamini::tools {

std::string OperatorSocketPath(const std::string& directory) { return directory + "/operator"; }

std::unique_ptr<api::adatcp::Socket> OpenOperatorSocket(const std::string& directory,
                                                        bool listens) {
  const int folder = open(directory.c_str(), O_PATH | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0) return nullptr;
  // An address holds 107 characters, and a directory's path may have more.
  sockaddr_un address{.sun_family = AF_UNIX};
  OperatorSocketPath("/proc/self/fd/" + std::to_string(folder))
      .copy(address.sun_path, sizeof address.sun_path - 1);
  const auto* place = reinterpret_cast<const sockaddr*>(&address);
  auto link = std::make_unique<api::adatcp::Socket>(socket(AF_UNIX, SOCK_SEQPACKET, 0));
  const int descriptor = link->descriptor();
  const bool opened =
      listens ? bind(descriptor, place, sizeof address) == 0 && listen(descriptor, SOMAXCONN) == 0
              : connect(descriptor, place, sizeof address) == 0;
  close(folder);
  return opened ? std::move(link) : nullptr;
}

std::optional<OperatorLink> OperatorLink::Dial(const std::string& directory) {
  OperatorLink link;
  link.socket_ = OpenOperatorSocket(directory, false);
  if (link.socket_ == nullptr) return std::nullopt;
  return link;
}

absl::StatusOr<uint64_t> OperatorLink::Ask(OperatorCommand command) {
  std::array<char, 4096> reply;
  const size_t size = socket_->Send(storage::BytesOf(command)) ? socket_->Receive(reply) : 0;
  if (size == 0) return absl::UnavailableError("the server of this database has stopped");
  if (reply[0] == '+' && size == 1 + sizeof(uint64_t)) return storage::Load<uint64_t>(&reply[1]);
  return absl::FailedPreconditionError(std::string(&reply[1], size - 1));
}

}  // namespace adamini::tools
