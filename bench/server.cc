// An L1 over ADATCP on the loopback interface, against a bare exchange of as many bytes.
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <unistd.h>

#include <thread>

#include "bench/child.h"
#include "bench/comparison.h"
#include "bench/databases.h"

namespace adamini::bench {
namespace {

constexpr uint64_t kRoundTrips = 3'000;
// The headers of the frame and of the call, the ACBX, and two ABDs.
constexpr size_t kEnvelope = 40 + 24 + L_ACBX + 2 * L_ABD;
constexpr size_t kCallSize = kEnvelope + kFormat.size();
constexpr size_t kReplySize = kEnvelope + kRecordLength;

class Echo {
 public:
  Echo() {
    sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    auto* const generic = reinterpret_cast<sockaddr*>(&address);
    socklen_t size = sizeof address;
    const int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    Require(bind(listener, generic, size) == 0 && listen(listener, 1) == 0 &&
                getsockname(listener, generic, &size) == 0 && connect(client_, generic, size) == 0,
            "cannot connect on the loopback interface");
    const int served = accept(listener, nullptr, nullptr);
    close(listener);
    const int on = 1;
    for (const int end : {client_, served})
      setsockopt(end, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    server_ = std::jthread([served] {
      while (Receive(served, kCallSize) && Send(served, kReplySize)) continue;
      close(served);
    });
  }
  ~Echo() { close(client_); }

  void RoundTrip() const {
    Require(Send(client_, kCallSize) && Receive(client_, kReplySize), "the echo broke");
  }

 private:
  static bool Send(int socket, size_t size) {
    static constexpr std::array<char, kReplySize> kBytes{};
    return send(socket, kBytes.data(), size, MSG_NOSIGNAL) == static_cast<ssize_t>(size);
  }
  static bool Receive(int socket, size_t size) {
    std::array<char, kReplySize> bytes;
    return recv(socket, bytes.data(), size, MSG_WAITALL) == static_cast<ssize_t>(size);
  }

  const int client_ = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
  std::jthread server_;
};

ABD Describe(char type, std::string& bytes, size_t send) {
  ABD abd;
  SETABD(&abd);
  abd.abdid = type;
  abd.abdloc = ABDQIND;
  abd.abdaddr = bytes.data();
  abd.abdsize = bytes.size();
  abd.abdsend = send;
  return abd;
}

void RoundTrip(benchmark::State& state, uint32_t records) {
  Databases& databases = Databases::OfSize(records);
  databases.Detach();
  Child server({"adamini", "serve", "scratch:" + databases.directory, "--port", "0"});
  const Attachment attachment(kOtherDbid, server.ReadLine(), nullptr);
  std::string format(kFormat);
  std::string record(kRecordLength, ' ');
  ABD buffers[] = {Describe(ABDQFB, format, format.size()), Describe(ABDQRB, record, 0)};
  ABD* list[] = {&buffers[0], &buffers[1]};
  ACBX block;
  SETACBX(&block);
  Command::Pad(block.acbxcmd, "L1");
  block.acbxdbid = kOtherDbid;
  block.acbxfnr = kFile;
  const auto adamini = [&](uint64_t round, Checksum&) {
    for (uint64_t step = round * kRoundTrips; step < (round + 1) * kRoundTrips; ++step) {
      block.acbxisn = RandomIsn(step, records);
      adabas(&block, 2, list);
      Must(block.acbxrsp);
    }
    Require(record == MakeRecord(block.acbxisn, records), "the server gave another record");
  };
  const Echo echo;
  const auto bare = [&](uint64_t, Checksum&) {
    for (uint64_t i = 0; i < kRoundTrips; ++i) echo.RoundTrip();
  };
  Compare(state, {{"adamini", kRoundTrips, adamini}, {"echo", kRoundTrips, bare}});
}

}  // namespace

std::vector<Case> ServerCases() { return {{"adatcp", 15, RoundTrip, false}}; }

}  // namespace adamini::bench
