// The rules that concern files on disk, restarts and much data.

#include <sys/resource.h>

#include <filesystem>

#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/program.h"
#include "tests/support/user.h"

namespace adamini::testing {
namespace {

namespace fs = std::filesystem;

const std::string kFixtures = SourcePath("tests/conformance/fixtures");

std::string Create(const std::string& directory, const std::string& fixture = kFixtures) {
  const ProgramResult created = RunAdamini({"create", directory, "--from", fixture});
  INFO(created.output);
  REQUIRE(created.status == 0);
  return directory;
}

bool IsOnDisk(const std::string& directory, std::string_view text) {
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(directory)) {
    if (entry.is_regular_file() && ReadFile(entry.path()).find(text) != std::string::npos)
      return true;
  }
  return false;
}

TEST_CASE("neither the log nor the data holds a ciphered record or a secret") {
  const TempDir temp;
  const std::string directory = Create(temp / "db");
  const auto check = [&] {
    CHECK(IsOnDisk(directory, "ORDINARY"));
    for (const char* text : {"CONFIDENTIAL", "CLASSIFIED", "13572468", "Password", "READER"}) {
      INFO(text);
      CHECK_FALSE(IsOnDisk(directory, text));
    }
  };
  {
    const Attached database(1, directory, "SYNC=OFF");
    User ann(1);
    REQUIRE(ann({.command = "A1",
                 .file = 7,
                 .isn = 1,
                 .options = "H",
                 .add4 = "13572468",
                 .fb = "AB,10.",
                 .rb = "CLASSIFIED"})
                .response == 0);
    REQUIRE(ann({.command = "N1", .file = 2, .add3 = "Password", .fb = "XA,8.", .rb = "ORDINARY"})
                .response == 0);
    REQUIRE(ann({.command = "ET"}).response == 0);
    check();
  }
  check();
}

TEST_CASE("C5 writes its data to the protection log") {
  const TempDir temp;
  const Attached database(1, Create(temp / "db"), "SYNC=OFF");
  User ann(1);
  REQUIRE(ann({.command = "C5", .rb = "AUDIT MARK"}).response == 0);
  CHECK(IsOnDisk(temp / "db", "AUDIT MARK"));
}

TEST_CASE("after a restart RE tells a session that was closed from one that was not") {
  const TempDir temp;
  const std::string directory = Create(temp / "db");
  const bool closed = GENERATE(false, true);
  {
    const Attached database(1, directory, "SYNC=OFF");
    User ann(1);
    ann({.command = "OP", .add1 = "USER0001", .rb = "UPD."});
    for (const char* options : {"", " E", ""}) {
      ann({.command = "A1", .file = 3, .isn = 1, .options = "H", .fb = "AB.", .rb = "7"});
      ann({.command = "ET", .options = options, .rb = "DATA", .rb_size = 4});
    }
    if (closed) ann({.command = "CL"});
  }
  const Attached database(1, directory, "SYNC=OFF");
  const Reply reply = User(1)({.command = "RE", .options = "I", .add1 = "USER0001", .rb_size = 4});
  CHECK(reply.cid == (closed ? 0 : 3));
  CHECK(reply.add2 == 2);
  CHECK(reply.rb == "DATA");
}

long PageFaults() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_minflt + usage.ru_majflt;
}

// If a piece cost as much as the value, this would copy a terabyte and never end.
TEST_CASE("a value of 100 MB is written and read in pieces, and other fields do not touch it") {
  constexpr uint32_t kPiece = 10'000;
  constexpr uint32_t kLength = 100'000'000;
  const auto piece_at = [](uint32_t offset) {
    std::string piece = std::to_string(offset);
    return piece.append(kPiece - piece.size(), '.');
  };
  const TempDir temp;
  const std::string directory = Create(temp / "db");
  Request call = {.command = "A1",
                  .file = 6,
                  .isn = 2,
                  .options = "HL",
                  .fb = "L2(*,10000).",
                  .rb_size = kPiece};
  uint32_t& done = call.isn_lower_limit;
  User ann(1);
  {
    const Attached database(1, directory, "SYNC=OFF");
    for (; done < kLength; done += kPiece) {
      const std::string piece = piece_at(done);
      call.rb = piece;
      if (ann(call).response != 0) break;
    }
    REQUIRE(done == kLength);
    REQUIRE(ann({.command = "CL"}).response == 0);
  }
  const Attached database(1, directory, "SYNC=OFF");
  const long faults = PageFaults();
  CHECK(ann({.command = "L1", .file = 6, .isn = 2, .fb = "AA,L2L,AA."}).rb ==
        std::string("R2\x00\xE1\xF5\x05R2", 8));
  // The kernel maps at most 64 KB for a fault, so the value would take 1500 of them.
  CHECK(PageFaults() - faults < 500);
  call = {.command = "L1", .file = 6, .isn = 2, .options = " L", .fb = call.fb, .rb_size = kPiece};
  while (done < kLength && ann(call).rb == piece_at(done)) done += kPiece;
  CHECK(done == kLength);
  CHECK(ann(call).response == 3);
}

TEST_CASE("load.calls stores the records of the fixtures") {
  const TempDir temp;
  for (const fs::directory_entry& entry : fs::directory_iterator(kFixtures)) {
    if (entry.path().extension() == ".jsonl") continue;
    temp.Write("empty/" + entry.path().filename().string(), ReadFile(entry.path()));
  }
  const std::string directory = Create(temp / "db", temp / "empty");
  const ProgramResult loaded =
      RunAdamini({"run", SourcePath("tests/conformance/load.calls"), "--db", directory});
  REQUIRE(loaded.output == "1 passed, 0 failed, 0 skipped\n");
  const Attached expected(1, kFixtures), actual(2, directory);
  User ann(1), bob(2);
  for (const uint32_t file : {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 17, 300}) {
    Request read = {.command = "L2",
                    .file = file,
                    .cid = file,
                    .options = "M",
                    .add3 = "Password",
                    .add4 = "13572468",
                    .fb = "C.",
                    .multifetch_room = 100};
    const Reply wanted = ann(read), found = bob(read);
    INFO("file " << file);
    CHECK(found.response == (file == 10 || file == 13 ? 3 : 0));
    CHECK(found.rb == wanted.rb);
    CHECK(std::ranges::equal(found.entries, wanted.entries, {}, &MultifetchEntry::isn,
                             &MultifetchEntry::isn));
  }
}

TEST_CASE("SMITH finds the 19 employees that a real nucleus finds") {
  const std::string demo = CorpusPath("vendor-demo");
  if (demo.empty()) {
    WARN("skipped: the reference corpus is absent");
    return;
  }
  const Attached database(1, demo);
  const Reply found =
      User(1)({.command = "S1", .file = 11, .sb = "AE,5.", .vb = "SMITH", .isn_room = 100});
  CHECK(found.isns == std::vector<uint32_t>{526, 581, 626, 639, 669, 716, 732, 776, 785, 791, 799,
                                            807, 816, 822, 852, 876, 1052, 1070, 1106});
}

}  // namespace
}  // namespace adamini::testing
