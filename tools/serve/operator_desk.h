#pragma once

#include <memory>
#include <mutex>
#include <string>
#include <thread>

#include "nucleus/nucleus.h"
#include "tools/serve/operator_link.h"

namespace adamini::tools {

// The server's end of OperatorLink. It attends to one link at a time, on a thread of its own.
class OperatorDesk {
 public:
  // The nucleus has `directory` open for writing, and must outlive the desk. Null, with errno set,
  // if the directory cannot have a socket.
  static std::unique_ptr<OperatorDesk> Open(nucleus::Nucleus& nucleus,
                                            const std::string& directory);

  ~OperatorDesk();

 private:
  OperatorDesk(nucleus::Nucleus& nucleus, std::string path,
               std::unique_ptr<api::adatcp::Socket> listener);

  void Run();
  // Makes the link one that the destructor ends. False if that has already begun.
  bool Adopt(api::adatcp::Socket* link);
  void Attend(api::adatcp::Socket& link);
  absl::StatusOr<uint64_t> Execute(OperatorCommand command);

  nucleus::Nucleus& nucleus_;
  const std::string path_;
  const std::unique_ptr<api::adatcp::Socket> listener_;
  const char* closing_checkpoint_ = nullptr;  // of the save in progress

  std::mutex mutex_;
  api::adatcp::Socket* link_ = nullptr;  // guarded by mutex_
  bool stopping_ = false;                // guarded by mutex_
  std::thread thread_;
};

}  // namespace adamini::tools
