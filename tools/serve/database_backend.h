#pragma once

#include <atomic>
#include <cstdint>
#include <memory>

#include "api/adatcp/backend.h"
#include "api/database/database.h"

namespace adamini::tools {

// Gives each connection a user of `database`, which must outlive them.
class DatabaseBackend final : public api::adatcp::Backend {
 public:
  explicit DatabaseBackend(api::Database& database) : database_(database) {}

  std::unique_ptr<api::adatcp::BackendSession> Open(const api::AdabasId& claimed) override;

 private:
  api::Database& database_;
  std::atomic<uint64_t> connections_ = 0;
};

}  // namespace adamini::tools
