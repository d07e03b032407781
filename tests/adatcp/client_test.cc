#include "api/adatcp/client.h"

#include <sys/wait.h>
#include <unistd.h>

#include <optional>
#include <thread>

#include "api/adatcp/call_frame.h"
#include "tests/adatcp/certificate.h"
#include "tests/adatcp/mock_server.h"
#include "tests/adatcp/test_call.h"
#include "tests/support/variable.h"

namespace adamini::api::adatcp {
namespace {

using testing::Variable;

const AdabasId kAnn = NewAdabasId();
const AdabasId kBob = NewAdabasId();

bool Contains(const std::string& text, const char* part) {
  UNSCOPED_INFO(text);
  return text.find(part) != std::string::npos;
}

uint64_t UserNumber(Client& client, const AdabasId& id) {
  TestCall call("L1");
  return call.Run(client, id) == 0 ? call.control.acbxisq : 0;
}

bool Echoes(Client& client, size_t size) {
  std::string value(size, '\0');
  for (size_t i = 0; i < size; ++i) value[i] = static_cast<char>(i % 251);
  TestCall call("L1");
  return call.In('V', value).Out('R', size + 2).Run(client, kAnn) == 0 &&
         call.buffers[0]->abdrecv == 0 && call.buffers[1]->abdrecv == size &&
         call.data[1] == value + "##";
}

TEST_CASE("Addresses") {
  for (const char* good : {"adatcp://localhost:1", "adatcps://[::1]:65535"}) {
    CHECK(ParseAddress(good)->ToString() == good);
  }
  CHECK(ParseAddress("adatcps://[::1]:2")->host == "::1");
  for (const char* bad :
       {"adatcp://", "adatcp://host", "adatcp://:1", "adatcp://host:0", "adatcp://host:65536",
        "adatcp://host:1/", "adatcp://::1:5", "tcp://h:1"}) {
    CHECK(Contains(ParseAddress(bad).status().ToString(), "expected adatcp://HOST:PORT"));
  }
}

TEST_CASE("Each Adabas ID has its own connection, until its CL", "[threads]") {
  MockServer server;
  Client client(server.address());
  CHECK(UserNumber(client, kAnn) == 1);
  CHECK(server.backend.counts().claimed == kAnn);
  CHECK(UserNumber(client, kBob) == 2);
  CHECK(UserNumber(client, kAnn) == 1);
  CHECK(TestCall("CL").Run(client, kAnn) == 0);
  CHECK(server.backend.counts().closed == 1);
  CHECK(UserNumber(client, kAnn) == 3);
  CHECK(client.Probe().ok());
}

TEST_CASE("Buffers of any size and place make the round trip", "[threads]") {
  MockServer server;
  Client client(server.address());
  for (const size_t size : {0, 1, 20000, 3 << 20, 5}) CHECK(Echoes(client, size));

  struct {
    ABD description;
    char bytes[4] = {'a', 'b', 'c', 'd'};
  } inline_value;
  SETABD(&inline_value.description);
  inline_value.description.abdid = 'V';
  inline_value.description.abdsize = inline_value.description.abdsend = 4;
  TestCall call("L1");
  call.Out('R', 4).buffers.push_back(&inline_value.description);
  CHECK(call.Run(client, kAnn) == 0);
  CHECK(call.data[0] == "abcd");

  call.buffers[0]->abdsize = kMaxFrameSize;
  CHECK(call.Run(client, kAnn) == 152);
  CHECK(TestCall("L1").Add('S', "AA.", 4).Run(client, kAnn) == 146);
}

TEST_CASE("A reply that overruns the caller's buffer or its own frame is rejected") {
  TestCall call("L1");
  call.Out('R', 8);
  std::string frame;
  REQUIRE(EncodeCall({}, call.control, call.buffers, frame).ok());
  frame[52] = 2;
  CHECK_FALSE(DecodeReply(frame + "1234567", call.control, call.buffers));
  frame[256 + 32] = 9;
  CHECK_FALSE(DecodeReply(frame + "123456789", call.control, call.buffers));
  CHECK(call.data[0] == "########");
  frame[256 + 32] = 7;
  CHECK(DecodeReply(frame + "1234567", call.control, call.buffers));
  CHECK(call.data[0] == "1234567#");
}

TEST_CASE("A server that goes away gives 149, then 148, then 9 for lost work", "[threads]") {
  std::optional<MockServer> server(std::in_place);
  const Address address = server->address();
  Client client(address);
  CHECK(TestCall("N1").Run(client, kAnn) == 0);
  CHECK(TestCall("N1").Run(client, kBob) == 0);
  server.reset();
  CHECK(TestCall("N1").Run(client, kAnn) == 149);
  CHECK(Contains(client.last_failure(), "lost adatcp://127.0.0.1:"));
  CHECK(TestCall("ET").Run(client, kBob) == 149);
  CHECK(TestCall("N1").Run(client, kAnn) == 148);
  CHECK(Contains(client.last_failure(), "refused"));
  CHECK_FALSE(client.Probe().ok());

  server.emplace(ServerOptions{.address = address});
  CHECK(TestCall("ET").Run(client, kAnn) == 9);
  CHECK(server->backend.counts().calls == 0);
  CHECK(TestCall("N1").Run(client, kAnn) == 0);
  CHECK(TestCall("L1").Run(client, kBob) == 0);
}

TEST_CASE("The end of a subtransaction does not hide that work was lost", "[threads]") {
  const char* const command = GENERATE("ET", "BT");
  const bool cut_off = GENERATE(false, true);
  CAPTURE(command, cut_off);
  std::optional<MockServer> server(std::in_place);
  const Address address = server->address();
  Client client(address);
  const auto end_subtransaction = [&] {
    TestCall call(command);
    call.control.acbxcop1 = 'S';
    return call.Run(client, kAnn);
  };
  CHECK(TestCall("N1").Run(client, kAnn) == 0);
  CHECK(end_subtransaction() == 0);
  server.reset();
  CHECK((cut_off ? end_subtransaction() : TestCall("L1").Run(client, kAnn)) == 149);
  server.emplace(ServerOptions{.address = address});
  CHECK(end_subtransaction() == 9);
  CHECK(server->backend.counts().calls == 0);
}

TEST_CASE("A waiting call blocks only its own ID, and ends with the server", "[threads]") {
  MockServer server;
  Client client(server.address());
  int response = 0;
  std::jthread waiter([&] { response = TestCall("HI").Run(client, kAnn); });
  CHECK(server.backend.Await(&Counts::calls, 1));
  CHECK(TestCall("L1").Run(client, kAnn) == 153);
  CHECK(TestCall("L1").Run(client, kBob) == 0);
  server.Stop();
  waiter.join();
  CHECK(response == 149);
}

TEST_CASE("A reply timeout ends the call and its user", "[threads]") {
  MockServer server;
  Client client(server.address());
  client.set_reply_timeout(std::chrono::seconds(1));
  CHECK(TestCall("HI").Run(client, kAnn) == 149);
  CHECK(server.backend.Await(&Counts::closed, 1));
  CHECK(server.backend.counts().calls == 1);
}

TEST_CASE("A full server says so", "[threads]") {
  MockServer server({.max_connections = 1});
  Client client(server.address());
  CHECK(TestCall("L1").Run(client, kAnn) == 0);
  CHECK(TestCall("L1").Run(client, kBob) == 148);
  CHECK(Contains(client.last_failure(), "as many connections"));
}

TEST_CASE("A forked child is a user of its own") {
  // The client has a process of its own, so that no server thread holds a lock when it forks.
  MockBackend backend;
  const std::unique_ptr<Server> server = *Server::Listen(backend, {});
  const pid_t process = fork();
  if (process == 0) {
    alarm(60);
    Client client(server->address());
    const bool first = UserNumber(client, kAnn) == 1;
    if (fork() == 0) _exit(UserNumber(client, kAnn) == 2 ? 0 : 1);
    int status = 1;
    wait(&status);
    _exit(first && status == 0 && UserNumber(client, kAnn) == 1 ? 0 : 1);
  }
  std::jthread serving([&] { server->Run(); });
  int status = 1;
  waitpid(process, &status, 0);
  server->Stop();
  CHECK(status == 0);
}

TEST_CASE("TLS", "[threads]") {
  const testing::TempDir folder;
  const TlsFiles ours = MakeCertificate(folder, "server");
  const TlsFiles member = MakeCertificate(folder, "member");
  const TlsFiles stranger = MakeCertificate(folder, "stranger");
  ServerOptions options{.address = {"127.0.0.1", 0, true}, .tls = ours};
  const Variable roots("SSL_CERT_FILE", ours.certificate);

  SECTION("carries calls, and survives a closed peer") {
    MockServer server(options);
    Client client(server.address());
    for (const size_t size : {3, 100000}) CHECK(Echoes(client, size));
    server.Stop();
    CHECK(TestCall("L1").In('V', std::string(1 << 20, 'x')).Run(client, kAnn) == 149);
  }
  SECTION("the client verifies signer and name") {
    MockServer server(options);
    Client misnamed({"localhost", server.address().port, true});
    CHECK(Contains(misnamed.Probe().ToString(), "hostname mismatch"));
    const Variable other_roots("SSL_CERT_FILE", stranger.certificate);
    CHECK(Contains(Client(server.address()).Probe().ToString(), "certificate verify failed"));
    CHECK_FALSE(Client({"127.0.0.1", server.address().port, false}).Probe().ok());
    CHECK(server.backend.counts().opened == 0);
  }
  SECTION("a server with an authority admits only whom it signed") {
    options.tls.authority = member.certificate;
    MockServer server(options);
    CHECK_FALSE(Client(server.address()).Probe().ok());
    for (const TlsFiles* files : {&stranger, &member}) {
      const Variable certificate("ADABAS_CLIENT_CERT", files->certificate);
      const Variable key("ADABAS_CLIENT_KEY", files->key);
      CHECK(Client(server.address()).Probe().ok() == (files == &member));
    }
    CHECK(server.backend.counts().opened == 1);
  }
  SECTION("unusable files are named") {
    MockBackend backend;
    options.tls.key = member.key;
    CHECK(Contains(Server::Listen(backend, options).status().ToString(), "member.key"));
    options.tls.certificate = folder / "absent.pem";
    CHECK(Contains(Server::Listen(backend, options).status().ToString(), "absent.pem: No such"));
  }
}

}  // namespace
}  // namespace adamini::api::adatcp
