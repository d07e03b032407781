#include "tests/utilities/recovery/workload.h"

#include <stdexcept>

namespace adamini::testing {
namespace {

// Few enough that ISNs and unique values are used again.
constexpr uint32_t kIsns = 30;
constexpr uint32_t kKeys = 60;

void Expect(const Reply& reply) {
  constexpr int kOfChance[] = {0, 98, 113, 145};
  for (const int response : kOfChance) {
    if (reply.response == response) return;
  }
  throw std::runtime_error("the workload got response " + std::to_string(reply.response));
}

}  // namespace

std::string WriteWorkloadFixture(const TempDir& folder) {
  const std::string definition =
      "1,KY,4,A,DE,UQ\n1,TX,0,A,NU\n1,MV,2,A,MU,NU,DE\n1,PG,PE\n2,PV,2,A,NU,DE\n"
      "1,LO,0,A,LB,NB,NV,NU\n";
  folder.Write("fixture/1.fdt", definition);
  folder.Write("fixture/2.fdt", definition);
  folder.Write("fixture/2.fdu", "reuse=(isn,ds)\npgm_refresh\n");
  return folder / "fixture";
}

Workload::Workload(unsigned dbid, Random& random) : random_(random) {
  for (const char* etid : {"ANN", "BOB", "CAT"}) {
    // Response 9 says that the ETID's last session was not closed.
    User& user = users_.emplace_back(dbid);
    if (user({.command = "OP", .add1 = etid, .rb = "."}).response == 0) continue;
    Expect(user({.command = "OP", .add1 = etid, .rb = "."}));
  }
}

void Workload::Run(int steps) {
  while (steps-- > 0) Step(users_[random_.Below(users_.size())]);
}

void Workload::CommitAll() {
  for (User& user : users_) Expect(user({.command = "ET", .options = " E", .rb = Letters(5)}));
}

void Workload::Step(User& user) {
  const uint32_t file = 1 + random_.Below(2);
  const uint32_t isn = 1 + random_.Below(kIsns);
  const uint32_t choice = random_.Below(100);
  if (choice < 25) return Store(user, true, file, isn);
  if (choice < 55) return Store(user, false, file, isn);
  if (choice < 65) return Expect(user({.command = "E1", .file = file, .isn = isn, .options = "R"}));
  if (choice < 75) {
    const std::string format = "LO(" + std::to_string(random_.Between(1, 6000)) + ",20).";
    return Expect(user({.command = "A1",
                        .file = file,
                        .isn = isn,
                        .options = "RH",
                        .fb = format,
                        .rb = Letters(20)}));
  }
  if (choice < 80) return Expect(user({.command = "BT"}));
  if (choice < 90) return Expect(user({.command = "ET"}));
  Expect(user({.command = "ET", .options = " E", .rb = Letters(random_.Between(1, 40))}));
}

void Workload::Store(User& user, bool adds, uint32_t file, uint32_t isn) {
  const size_t text = random_.Between(1, 250);
  std::string format = "KY,TX," + std::to_string(text) + ",MV1-2,PV1-2";
  std::string record = std::to_string(1000 + random_.Below(kKeys)) + Letters(text + 8);
  if (random_.Percent(30)) {
    const uint32_t length = 4 + random_.Below(9000);
    format += ",LO,0,A";
    record += std::string(reinterpret_cast<const char*>(&length), 4) + Letters(length - 4);
  }
  format += ".";
  Expect(user({.command = adds ? "N1" : "A1",
               .file = file,
               .isn = isn,
               .options = "RH",
               .fb = format,
               .rb = record}));
}

std::string Workload::Letters(size_t size) {
  std::string letters(size, ' ');
  for (char& letter : letters) letter = static_cast<char>('a' + random_.Below(4));
  return letters;
}

}  // namespace adamini::testing
