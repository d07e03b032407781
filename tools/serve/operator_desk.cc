#include "tools/serve/operator_desk.h"

#include <sys/socket.h>
#include <unistd.h>

#include <exception>
#include <utility>

#include "nucleus/utility/administration.h"

namespace adamini::tools {

using api::adatcp::Socket;

std::unique_ptr<OperatorDesk> OperatorDesk::Open(nucleus::Nucleus& nucleus,
                                                 const std::string& directory) {
  // The nucleus has the directory's lock, so a socket there is a dead server's.
  const std::string path = OperatorSocketPath(directory);
  unlink(path.c_str());
  std::unique_ptr<Socket> listener = OpenOperatorSocket(directory, true);
  if (listener == nullptr) return nullptr;
  return std::unique_ptr<OperatorDesk>(new OperatorDesk(nucleus, path, std::move(listener)));
}

OperatorDesk::OperatorDesk(nucleus::Nucleus& nucleus, std::string path,
                           std::unique_ptr<Socket> listener)
    : nucleus_(nucleus),
      path_(std::move(path)),
      listener_(std::move(listener)),
      thread_(&OperatorDesk::Run, this) {}

OperatorDesk::~OperatorDesk() {
  unlink(path_.c_str());
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
    if (link_ != nullptr) link_->Shutdown();
  }
  listener_->Shutdown();
  thread_.join();
}

void OperatorDesk::Run() {
  while (Adopt(nullptr)) {
    Socket link(accept(listener_->descriptor(), nullptr, nullptr));
    if (link.descriptor() < 0) {
      // The desk is stopping, or the process has no free descriptor.
      if (Adopt(nullptr)) std::this_thread::sleep_for(std::chrono::milliseconds(100));
    } else if (Adopt(&link)) {
      Attend(link);
    }
    Adopt(nullptr);
  }
}

bool OperatorDesk::Adopt(Socket* link) {
  const std::lock_guard lock(mutex_);
  link_ = link;
  return !stopping_;
}

void OperatorDesk::Attend(Socket& link) {
  for (char command = 0; link.Receive({&command, 1}) == 1;) {
    const absl::StatusOr<uint64_t> result = Execute(OperatorCommand{command});
    link.Send(result.ok() ? "+" + std::string(storage::BytesOf(*result))
                          : "-" + std::string(result.status().message()));
  }
  if (closing_checkpoint_ != nullptr) Execute(OperatorCommand::kEndSave).IgnoreError();
}

absl::StatusOr<uint64_t> OperatorDesk::Execute(OperatorCommand command) try {
  const bool ends = command == OperatorCommand::kEndSave;
  if (ends != (closing_checkpoint_ != nullptr)) return absl::InternalError("a request out of turn");
  nucleus::Administration administration(nucleus_);
  storage::Store& store = administration.store();
  const int64_t now = administration.shared().clock.Now();
  if (!store.general().keep_logs) {
    return absl::FailedPreconditionError("this needs numbered logs; serve with --params PLOG=YES");
  }
  switch (command) {
    case OperatorCommand::kSwitchLog:
      store.SwitchLog();
      [[fallthrough]];
    case OperatorCommand::kLogNumber:
      return store.general().log_number;
    case OperatorCommand::kBeginDatabaseSave:
    case OperatorCommand::kBeginFileSave: {
      const bool whole = command == OperatorCommand::kBeginDatabaseSave;
      const uint64_t entry =
          store.LogCheckpoint(whole ? "SYN1" : "SYN4", "online save begins", now);
      store.Flush();
      store.PauseFlushes(true);
      closing_checkpoint_ = whole ? "SYN2" : "SYN5";
      return entry;
    }
    case OperatorCommand::kEndSave: {
      store.PauseFlushes(false);
      const char* name = std::exchange(closing_checkpoint_, nullptr);
      const uint64_t entry = store.LogCheckpoint(name, "online save ends", now);
      // RESTONL needs that log, so it is closed for PLCOPY.
      store.SwitchLog();
      return entry;
    }
  }
  return absl::UnimplementedError("the server is older than this utility");
} catch (const std::exception& error) {
  closing_checkpoint_ = nullptr;
  return absl::UnavailableError(error.what());
}

}  // namespace adamini::tools
