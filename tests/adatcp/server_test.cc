// The server as a peer sees it. Frames are built here byte by byte, without the product's encoders.
#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "tests/adatcp/mock_server.h"

namespace adamini::api::adatcp {
namespace {

using std::chrono::milliseconds;

std::string Little(uint64_t value, size_t size) {
  return std::string(reinterpret_cast<const char*>(&value), size);
}

std::string Big(uint32_t value) { return Little(__builtin_bswap32(value), 4); }

std::string Zeros(size_t size) { return std::string(size, '\0'); }

std::string Framed(uint32_t type, const std::string& id, const std::string& payload) {
  return "ADATCP01" + Big(40 + payload.size()) + Big(type) + id + Zeros(8) + payload;
}

std::string ConnectFrame(const std::string& architecture = "\2\1\1") {
  return Framed(
      1, Zeros(16),
      Zeros(32) + "user    node    " + Big(0x01020304) + Zeros(12) + architecture + Zeros(5));
}

std::string Description(char type, uint64_t size, uint64_t send, uint64_t recv) {
  return Little(48, 2) + "G2" + type + '\0' + 'I' + Zeros(9) + Little(size, 8) + Little(send, 8) +
         Little(recv, 8) + Zeros(8);
}

class Peer {
 public:
  explicit Peer(const MockServer& server)
      : socket_(*Dial(server.address(), std::chrono::seconds(60))) {}

  void Send(const std::string& bytes) { socket_->Send(bytes); }

  // "" once the server has closed.
  std::string Receive() {
    std::string frame = Read(12);
    if (frame.size() < 12) return frame;
    uint32_t length;
    frame.copy(reinterpret_cast<char*>(&length), 4, 8);
    return frame + Read(__builtin_bswap32(length) - 12);
  }

  std::string Exchange(const std::string& frame) {
    Send(frame);
    return Receive();
  }

  Peer& Connect() {
    id = Exchange(ConnectFrame()).substr(16, 16);
    return *this;
  }

  std::string CallFrame(const std::string& command, uint32_t count, const std::string& rest) const {
    const std::string control = Zeros(2) + "F2" + Little(192, 2) + command + Zeros(184);
    return Framed(7, id,
                  "DATA0001" + Little(216 + rest.size(), 4) + Little(1, 4) + Little(count, 4) +
                      Zeros(4) + control + rest);
  }

  bool Works() { return Exchange(CallFrame("L1", 0, "")).substr(12, 4) == Big(8); }

  std::string id;

 private:
  std::string Read(size_t size) {
    socket_->Limit(std::chrono::seconds(60));
    std::string bytes(size, '\0');
    size_t filled = 0;
    while (filled < size) {
      const size_t count = socket_->Receive(std::span(bytes).subspan(filled));
      if (count == 0) break;
      filled += count;
    }
    REQUIRE_FALSE(socket_->timed_out());
    return bytes.substr(0, filled);
  }

  std::unique_ptr<Socket> socket_;
};

std::string ResponseOf(const std::string& reply) { return reply.substr(64 + 10, 2); }

TEST_CASE("Connect and disconnect have the sizes that clients read blindly", "[threads]") {
  MockServer server;
  CHECK(server.address().host == "127.0.0.1");
  Peer peer(server);
  const std::string reply = peer.Exchange(ConnectFrame());
  CHECK(reply.substr(0, 16) == "ADATCP01" + Big(112) + Big(2));
  CHECK(reply[36] == 'C');
  CHECK(reply.substr(56, 16) == "adamini" + Zeros(9));
  CHECK(reply.substr(72, 24) == "user    node    " + Big(0x01020304) + Big(1));
  CHECK(reply.substr(104, 3) == "\2\1\1");
  CHECK(std::string(&server.backend.counts().claimed[4], 20) == "node    user    \4\3\2\1");

  CHECK(peer.Exchange(ConnectFrame()) == reply);
  CHECK(server.backend.counts().opened == 1);

  const std::string id = reply.substr(16, 16);
  CHECK(peer.Exchange(Framed(4, id, Zeros(8))) == Framed(5, id, Zeros(8)));
  CHECK(server.backend.counts().closed == 1);
  CHECK(peer.Receive().empty());
}

TEST_CASE("Buffers arrive as either kind of client sends them", "[threads]") {
  MockServer server;
  Peer peer(server);
  peer.Connect();
  const std::string request =
      Description('F', 3, 1, 3) + Description('R', 9, 0, 9) + Description('V', 4, 2, 4);
  const std::string reply =
      Description('F', 3, 1, 0) + Description('R', 9, 0, 4) + Description('V', 4, 2, 0);

  const std::string whole = peer.Exchange(peer.CallFrame("L1", 3, request + ".  " + "abcd"));
  CHECK(whole.substr(40, 24) ==
        "DATA0001" + Little(364, 4) + Little(2, 4) + Little(3, 4) + Zeros(4));
  CHECK(whole.substr(256) == reply + "abcd");
  CHECK(peer.Exchange(peer.CallFrame("L1", 3, request + "." + "xy")).substr(256) ==
        reply + "xy" + Zeros(2));
}

TEST_CASE("Unusable lengths get a response and keep the connection", "[threads]") {
  MockServer server;
  Peer peer(server);
  peer.Connect();
  const auto respond = [&](uint32_t count, const std::string& rest) {
    return ResponseOf(peer.Exchange(peer.CallFrame("L1", count, rest)));
  };
  const std::string half = Description('R', 1ULL << 63, 0, 0);
  CHECK(respond(1, Description('F', 4, 2, 4) + "abc") == Little(146, 2));
  CHECK(respond(1, Description('F', 2, 3, 2) + "abc") == Little(146, 2));
  CHECK(respond(1, Description('R', 64 << 20, 0, 0)) == Little(152, 2));
  CHECK(respond(2, half + half) == Little(152, 2));
  CHECK(server.backend.counts().calls == 0);
  CHECK(peer.Works());
}

TEST_CASE("A bad frame costs its connection and nothing else", "[threads]") {
  const struct {
    const char* what;
    size_t offset;
    std::string bytes;
  } damages[] = {
      {"eyecatcher", 0, "X"},
      {"length below a header", 8, Big(39)},
      {"length without ACBX", 8, Big(64)},
      {"oversized", 8, Big((64 << 20) + 1)},
      {"frame type", 12, Big(8)},
      {"connection ID", 16, "?"},
      {"data eyecatcher", 40, "X"},
      {"data type", 52, Little(3, 4)},
      {"ABD count", 56, Little(0xFFFFFFFF, 4)},
      {"ABD version", 258, "X"},
  };
  MockServer server;
  Peer bystander(server);
  bystander.Connect();
  int dropped = 0;
  for (const auto& [what, offset, bytes] : damages) {
    INFO(what);
    Peer peer(server);
    std::string frame = peer.Connect().CallFrame("L1", 1, Description('R', 8, 0, 8));
    const std::string reply = peer.Exchange(frame.replace(offset, bytes.size(), bytes));
    CHECK(reply.substr(12, 4) == Big(9));
    CHECK(ResponseOf(reply) == Little(149, 2));
    CHECK(peer.Receive().empty());
    CHECK(server.backend.counts().closed == ++dropped);
    CHECK(bystander.Works());
  }
}

TEST_CASE("Randomly damaged calls leave the server serving", "[threads]") {
  const unsigned seed = std::random_device()();
  INFO("seed " << seed);
  std::mt19937 random(seed);
  MockServer server;
  for (int i = 0; i < 200; ++i) {
    Peer peer(server);
    std::string frame = peer.Connect().CallFrame(
        "L1", 2, Description('V', 4, 4, 4) + Description('R', 8, 0, 8) + "abcd");
    for (int n = 0; n < 3; ++n) frame[256 + random() % 96] = static_cast<char>(random());
    const std::string type = peer.Exchange(frame).substr(12, 4);
    CHECK((type == Big(9) || peer.Works()));
  }
  CHECK(server.backend.Await(&Counts::closed, 200));
}

TEST_CASE("A connect is refused in 112 bytes", "[threads]") {
  MockServer server({.max_connections = 1});
  Peer peer(server);
  std::string reply;
  SECTION("big-endian") { reply = peer.Exchange(ConnectFrame("\1\1\1")); }
  SECTION("EBCDIC") { reply = peer.Exchange(ConnectFrame("\2\2\1")); }
  SECTION("short") { reply = peer.Exchange(Framed(1, Zeros(16), Zeros(8))); }
  SECTION("missing") { reply = peer.Exchange(Framed(7, Zeros(16), Zeros(216))); }
  SECTION("one too many") {
    peer.Connect();
    reply = Peer(server).Receive();
    CHECK(peer.Works());
  }
  CHECK(reply.substr(0, 16) == "ADATCP01" + Big(112) + Big(3));
}

TEST_CASE("A frame that never completes is given up, an idle user is not", "[threads]") {
  MockServer server({.frame_limit = milliseconds(400)});
  Peer idle(server);
  idle.Connect();
  Peer silent(server);
  Peer stalled(server);
  stalled.Send(stalled.Connect().CallFrame("L1", 0, "").substr(0, 100));
  CHECK(stalled.Receive().substr(12, 4) == Big(9));
  CHECK(silent.Receive().substr(12, 4) == Big(3));
  CHECK(idle.Works());
}

TEST_CASE("Frames may arrive in pieces or together", "[threads]") {
  MockServer server;
  Peer peer(server);
  const std::string frame = peer.Connect().CallFrame("L1", 0, "");
  for (const char byte : frame) peer.Send({byte});
  const std::string reply = peer.Receive();
  CHECK(reply.size() == 256);
  CHECK(peer.Exchange(frame + frame + frame.substr(0, 7)) == reply);
  CHECK(peer.Receive() == reply);
  CHECK(peer.Exchange(frame.substr(7)) == reply);
}

TEST_CASE("A waiting user stalls no other, and ends when it drops", "[threads]") {
  MockServer server;
  Peer other(server);
  other.Connect();
  {
    Peer waiter(server);
    waiter.Send(waiter.Connect().CallFrame("HI", 0, ""));
    REQUIRE(server.backend.Await(&Counts::calls, 1));
    CHECK(other.Works());
  }
  CHECK(server.backend.Await(&Counts::closed, 1));

  other.Send(other.CallFrame("HI", 0, ""));
  REQUIRE(server.backend.Await(&Counts::calls, 3));
  server.Stop();
  CHECK(server.backend.counts().closed == 2);
  CHECK(other.Receive().empty());
}

}  // namespace
}  // namespace adamini::api::adatcp
