#include "tests/utilities/recovery/site.h"

#include "tests/support/catch.h"

namespace adamini::testing {
namespace {

constexpr unsigned kDbid = 9;
constexpr char kParameters[] = "PLOG=YES,SYNC=OFF,WARNINGS=OFF";

std::string Quoted(const std::string& path) {
  std::string quoted = "'";
  for (const char c : path) quoted.append(c == '\'' ? 2 : 1, c);
  return quoted + "'";
}

std::string Sequence(User& user, Request request) {
  std::string text;
  request.cid = Cid("DUMP");
  request.rb_size = 20000;
  Reply reply = user(request);
  for (; reply.response == 0; reply = user(request)) {
    const bool histogram = request.command == "L9";
    text += std::to_string(histogram ? reply.isn_quantity : reply.isn) + " " + reply.rb + "\n";
    if (request.command == "L1") request.isn = reply.isn + 1;
  }
  return text + "response " + std::to_string(reply.response) + "\n";
}

}  // namespace

std::string StateOf(const std::string& directory) {
  const Attached db(kDbid, "scratch:" + directory, "WARNINGS=OFF");
  User user(kDbid);
  std::string state;
  for (const uint32_t file : {1, 2, 3}) {
    state += Sequence(user, {.command = "L1",
                             .file = file,
                             .options = " I",
                             .fb = "KY,TX,MVC,MV1-N,PGC,PV1-N,LO,0,A."});
    for (const std::string descriptor : {"KY", "MV", "PV"}) {
      state += Sequence(
          user, {.command = "L9", .file = file, .add1 = descriptor, .fb = descriptor + "."});
    }
  }
  for (const char* etid : {"ANN", "BOB", "CAT"}) {
    state += user({.command = "RE", .options = "I", .add1 = etid, .rb_size = 40}).rb;
  }
  return state;
}

bool Has(const Site& site, const std::string& database, const std::string& state) {
  const ProgramResult verified = RunAdamini({"verify", site / database});
  UNSCOPED_INFO(verified.output);
  return verified.status == 0 && StateOf(site / database) == state;
}

bool Says(const ProgramResult& result, const char* text) {
  UNSCOPED_INFO(result.output);
  return result.output.find(text) != std::string::npos;
}

Site::Site(const std::string& name, bool busy)
    : name_(name), root_(folder_ / name), db_(root_ + "/db"), random_(TestSeed()) {
  Write("note", "");
  REQUIRE(RunAdamini({"create", db_, "--from", WriteWorkloadFixture(folder_)}).status == 0);
  if (busy) Work("BASE");
}

void Site::Work(const std::string& checkpoint) {
  const Attached db(kDbid, db_, kParameters);
  Workload workload(kDbid, random_);
  workload.Run(200);
  if (checkpoint.empty()) return;
  workload.CommitAll();
  REQUIRE(User(kDbid)({.command = "C1", .cid = Cid(checkpoint)}).response == 0);
}

ProgramResult Site::Try(const std::string& utility, const std::string& database,
                        const std::vector<std::string>& arguments) const {
  std::vector<std::string> line = {utility};
  if (!database.empty()) line.insert(line.end(), {"--db", *this / database});
  for (const std::string& argument : arguments) {
    const size_t colon = argument.find(':');
    if (colon == std::string::npos) {
      line.push_back(argument);
    } else {
      line.insert(line.end(), {"--dd", argument.substr(0, colon) + "=" +
                                           Quoted(*this / argument.substr(colon + 1))});
    }
  }
  return RunAdamini(line);
}

ProgramResult Site::Run(const std::string& utility, const std::string& database,
                        const std::vector<std::string>& arguments, int code) const {
  const ProgramResult result = Try(utility, database, arguments);
  INFO(result.output);
  REQUIRE(result.status == code);
  return result;
}

void Site::Refuses(const std::string& utility, const std::string& database,
                   const std::vector<std::string>& arguments, const char* reason) const {
  const std::string data = *this / database + "/data.mdb";
  const std::string before = ReadFile(data);
  CHECK(Says(Run(utility, database, arguments, 35), reason));
  CHECK((ReadFile(data) == before));
}

void Site::CopyLogs(const std::string& name) const {
  Run("adares", "db", {"SIAUS1:" + name, "PLCOPY ALL"});
}

void Site::Write(const std::string& name, const std::string& content) const {
  folder_.Write(name_ + "/" + name, content);
}

}  // namespace adamini::testing
