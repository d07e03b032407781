#include "tests/utilities/jobs/workbench.h"

#include <unistd.h>

#include "absl/strings/escaping.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "tests/support/catch.h"
#include "tests/support/user.h"

namespace adamini::testing {

std::string Hex(std::string digits) {
  std::erase(digits, ' ');
  return absl::HexStringToBytes(digits);
}

std::string Variable(const Strings& records) {
  std::string bytes;
  for (const std::string& record : records) {
    const size_t length = record.size() + 4;
    bytes += {static_cast<char>(length >> 8), static_cast<char>(length), '\0', '\0'};
    bytes += record;
  }
  return bytes;
}

void Workbench::CreateDatabase() const {
  Write("fixture/1-people.fdt", "1,AA,2,A,DE,UQ\n1,AE,6,A,DE,NU\n1,AN,2,U\n1,MF,1,A,MU,DE,NU\n");
  Write("fixture/1-people.jsonl", R"({"ISN":4,"AA":"D4","AE":"MILLER","AN":40,"MF":["X","A"]}
{"ISN":1,"AA":"A1","AE":"ZORN","AN":10}
{"ISN":7,"AA":"G7","AN":70,"MF":["B"]}
{"ISN":2,"AA":"B2","AE":"ADAM","AN":20,"MF":["A"]}
)");
  Run(0, "create @db --from @fixture");
}

std::string Workbench::Run(int status, const std::string& command, const Strings& cards) const {
  Strings arguments = absl::StrSplit(command, ' ');
  for (std::string& argument : arguments) absl::StrReplaceAll({{"@", path() + "/"}}, &argument);
  arguments.insert(arguments.end(), cards.begin(), cards.end());
  const ProgramResult result = RunAdamini(arguments);
  INFO(command << "\n" << result.output);
  REQUIRE(result.status == status);
  return result.output;
}

bool Workbench::Exists(const std::string& name) const {
  return access((*this / name).c_str(), F_OK) == 0;
}

std::string Workbench::Export(int file, const std::string& database) const {
  return Run(0, "export @" + database + " --file " + std::to_string(file));
}

Isns Workbench::PhysicalOrder(uint32_t file, const std::string& database) const {
  const Attached attached(1, "scratch:" + *this / database);
  User user(1);
  Isns isns;
  while (true) {
    const Reply reply = user({.command = "L2", .file = file, .cid = Cid("SCAN"), .fb = "AA."});
    if (reply.response == 3) return isns;
    REQUIRE(reply.response == 0);
    isns.push_back(reply.isn);
  }
}

Isns Workbench::Find(const std::string& search, const std::string& value, uint32_t file) const {
  const Attached attached(1, "scratch:" + *this / "db");
  const Reply reply = User(1)(
      {.command = "S1", .file = file, .fb = ".", .sb = search, .vb = value, .isn_room = 100});
  REQUIRE(reply.response == 0);
  return reply.isns;
}

}  // namespace adamini::testing
