// A server on loopback whose backend echoes, so that the transport is tested alone.
#pragma once

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <cstring>
#include <memory>
#include <mutex>
#include <string>
#include <thread>
#include <utility>

#include "api/adatcp/server.h"
#include "tests/support/catch.h"

namespace adamini::api::adatcp {

// Each call puts the user's number in ISQ and copies all of V into R. HI waits to be interrupted.
class MockBackend final : public Backend {
 public:
  struct Counts {
    int opened = 0, closed = 0, calls = 0;
    AdabasId claimed{};
  };

  std::unique_ptr<BackendSession> Open(const AdabasId& claimed) override {
    const std::lock_guard lock(mutex_);
    counts_.claimed = claimed;
    changed_.notify_all();
    return std::make_unique<Session>(*this, ++counts_.opened);
  }

  Counts counts() {
    const std::lock_guard lock(mutex_);
    return counts_;
  }

  // False if the count does not get there.
  bool Await(int Counts::*count, int value) {
    const auto reached = [&] { return counts_.*count == value; };
    std::unique_lock lock(mutex_);
    return changed_.wait_for(lock, std::chrono::seconds(60), reached);
  }

 private:
  class Session final : public BackendSession {
   public:
    Session(MockBackend& backend, int number) : backend_(backend), number_(number) {}

    ~Session() override {
      const std::lock_guard lock(backend_.mutex_);
      ++backend_.counts_.closed;
      backend_.changed_.notify_all();
    }

    void Call(ACBX& control, std::span<ABD*> buffers) override {
      std::unique_lock lock(backend_.mutex_);
      ++backend_.counts_.calls;
      backend_.changed_.notify_all();
      if (control.acbxcmd[0] == 'H') backend_.changed_.wait(lock, [&] { return interrupted_; });
      control.acbxrsp = 0;
      control.acbxisq = number_;
      for (ABD* from : buffers) {
        for (ABD* to : buffers) {
          if (from->abdid != 'V' || to->abdid != 'R') continue;
          to->abdrecv = std::min(from->abdsize, to->abdsize);
          std::memcpy(to->abdaddr, from->abdaddr, to->abdrecv);
        }
      }
    }

    void Interrupt() override {
      const std::lock_guard lock(backend_.mutex_);
      interrupted_ = true;
      backend_.changed_.notify_all();
    }

   private:
    MockBackend& backend_;
    const int number_;
    bool interrupted_ = false;
  };

  std::mutex mutex_;
  std::condition_variable changed_;
  Counts counts_;
};

class MockServer {
 public:
  explicit MockServer(ServerOptions options = {}) {
    auto server = Server::Listen(backend, std::move(options));
    REQUIRE(server.status().ToString() == "OK");
    server_ = *std::move(server);
    thread_ = std::thread([this] { server_->Run(); });
  }

  ~MockServer() { Stop(); }

  void Stop() {
    server_->Stop();
    if (thread_.joinable()) thread_.join();
  }

  const Address& address() const { return server_->address(); }

  MockBackend backend;

 private:
  std::unique_ptr<Server> server_;
  std::thread thread_;
};

using Counts = MockBackend::Counts;

}  // namespace adamini::api::adatcp
