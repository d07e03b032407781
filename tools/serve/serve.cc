// adamini serve
#include <sys/resource.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <system_error>

#include "api/adatcp/server.h"
#include "api/control/fault_rule.h"
#include "api/database/location.h"
#include "tools/cli/number_option.h"
#include "tools/cli/subcommand.h"
#include "tools/serve/database_backend.h"
#include "tools/serve/operator_desk.h"

namespace adamini::tools {
namespace {

using api::adatcp::Server;
using api::adatcp::ServerOptions;

// Those of Adabas. In-process they are off, so that a breakpoint does not cost a transaction.
constexpr std::string_view kTimeLimits = "TT=300,TNAA=900,TNAE=900,TNAX=900";

// Beyond this the threads' stacks exhaust Linux's default number of memory mappings.
constexpr size_t kMostConnections = 20000;
// For the database's own files, the listener and the standard streams.
constexpr rlim_t kOtherDescriptors = 64;

std::atomic<Server*> running = nullptr;

absl::Status ReadOptions(const Arguments& arguments, ServerOptions& options) {
  options.address.host = arguments.Value("--host", options.address.host);
  if (options.address.host.empty()) return absl::InvalidArgumentError("--host is empty");
  RETURN_IF_FAILED(ReadNumber(arguments, "--port", 0, UINT16_MAX, &options.address.port));
  RETURN_IF_FAILED(
      ReadNumber(arguments, "--max-connections", 1, kMostConnections, &options.max_connections));
  options.tls = {arguments.Value("--tls-cert"), arguments.Value("--tls-key"),
                 arguments.Value("--tls-client-ca")};
  // An option that is given but empty must not quietly mean less protection.
  const bool clients = arguments.Has("--tls-client-ca");
  options.address.tls = arguments.Has("--tls-cert") || arguments.Has("--tls-key") || clients;
  if (options.address.tls && (options.tls.certificate.empty() || options.tls.key.empty())) {
    return absl::InvalidArgumentError("TLS needs a file for both --tls-cert and --tls-key");
  }
  if (clients && options.tls.authority.empty()) {
    return absl::InvalidArgumentError("--tls-client-ca is empty");
  }
  options.report = [](const std::string& text) { Fail(text); };
  return {};
}

void AllowDescriptors(size_t connections) {
  rlimit limit;
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  const rlim_t wanted = connections + kOtherDescriptors;
  limit.rlim_cur = std::max(limit.rlim_cur, std::min(wanted, limit.rlim_max));
  setrlimit(RLIMIT_NOFILE, &limit);
}

void RunUntilSignal(Server& server) {
  running = &server;
  for (const int signal : {SIGTERM, SIGINT}) {
    std::signal(signal, [](int) {
      if (Server* const stopped = running) stopped->Stop();
    });
  }
  std::signal(SIGPIPE, SIG_IGN);
  std::printf("%s\n", server.address().ToString().c_str());
  std::fflush(stdout);
  server.Run();
  running = nullptr;
}

absl::Status ServeDatabase(api::Database& database, const ServerOptions& options) {
  DatabaseBackend backend(database);
  const auto server = Server::Listen(backend, options);
  if (!server.ok()) return server.status();
  std::unique_ptr<OperatorDesk> desk;
  if (const storage::Store& store = *database.nucleus().shared().store; store.durable()) {
    desk = OperatorDesk::Open(database.nucleus(), store.directory());
    if (desk == nullptr) {
      Fail("warning: no online saves: cannot make " + OperatorSocketPath(store.directory()) + ": " +
           std::generic_category().message(errno));
    }
  }
  RunUntilSignal(**server);
  return {};
}

int Serve(const Arguments& arguments) {
  const auto fail = [](const absl::Status& status, int code = kExitFailure) {
    return Fail(std::string(status.message()), code);
  };
  ServerOptions options;
  if (const absl::Status read = ReadOptions(arguments, options); !read.ok()) {
    return fail(read, kExitUsage);
  }
  const auto parameters = api::ReadParameters(arguments.Value("--params"), kTimeLimits);
  if (!parameters.ok()) return fail(parameters.status(), kExitUsage);
  auto faults = api::FaultRulesOfEnvironment();
  if (!faults.ok()) return fail(faults.status(), kExitUsage);
  AllowDescriptors(options.max_connections);

  const std::string location = arguments.Value("LOCATION");
  auto nucleus = api::OpenLocation(location, api::Use::kAsNamed, *parameters);
  if (!nucleus.ok()) return fail(nucleus.status());
  api::Database database(location, *std::move(nucleus), *std::move(faults));
  absl::Status status = ServeDatabase(database, options);
  status.Update(database.Close());
  return status.ok() ? kExitSuccess : fail(status);
}

const Registration kRegistration({
    .name = "serve",
    .summary = "Serve a database over ADATCP, until SIGTERM or SIGINT",
    .example = "adamini serve fixtures --port 49152",
    .options =
        {
            {.name = "LOCATION",
             .help = "A fixture folder, a database directory, scratch:DIR or memory:",
             .required = true},
            {.name = "--port",
             .help = "0 picks a free one; the address is printed once the server is ready",
             .required = true},
            {"--host", "The address to listen on (default 127.0.0.1)"},
            {"--params", "Nucleus parameters, such as TT=60,PLOG=YES"},
            {"--max-connections", "Further ones are refused (default 1000)"},
            {"--tls-cert", "Serve adatcps with this PEM certificate chain"},
            {"--tls-key", "Its PEM private key"},
            {"--tls-client-ca", "Admit only clients with a certificate signed by one in this file"},
        },
    .run = Serve,
});

}  // namespace
}  // namespace adamini::tools
