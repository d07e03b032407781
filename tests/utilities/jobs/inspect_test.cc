// ADAREP, ADAVAL and `adamini verify`.
#include <filesystem>
#include <functional>
#include <nlohmann/json.hpp>

#include "api/database/location.h"
#include "nucleus/utility/administration.h"
#include "tests/support/catch.h"
#include "tests/utilities/jobs/workbench.h"

namespace adamini::testing {
namespace {

constexpr storage::FileNumber kFile{1};

class Inspected : public Workbench {
 public:
  Inspected() { CreateDatabase(); }

  // Changes the stored file behind the back of all that keeps it consistent.
  void Plant(const std::function<void(storage::File&)>& damage) const {
    const auto nucleus = api::OpenLocation(*this / "db", api::Use::kDurable).value();
    {
      nucleus::Administration admin(*nucleus);
      damage(*admin.store().FindFile(kFile));
      admin.Publish(kFile, "damage");
    }
    REQUIRE(nucleus->Close().ok());
  }
};

TEST_CASE_METHOD(Inspected, "ADAREP reports the same facts as text and as JSON") {
  Run(0, "adalod --db @db", {"UPDATE FILE=1,DELISN=7"});
  const auto json = nlohmann::json::parse(Run(0, "adarep --db @db --json", {"CPLIST"}));
  const auto& file = json.at("files").at(0);
  CHECK(json.at("database").at("files_loaded") == 1);
  CHECK(file.at("records") == 3);
  CHECK(file.at("top_isn") == 7);
  CHECK(file.at("space").at("data_storage_blocks") == 1);
  CHECK(file.at("fields").at(0).at("definition") == "1,AA,2,A,DE,UQ");
  CHECK(file.at("descriptors").at(2).at("entries") == 3);
  CHECK(json.at("checkpoints").back().at("name") == "SYNP");

  const std::string report = Run(0, "adarep --db @db", {"FILE=1-9,CPLIST"});
  CHECK_SAYS(report, "Top ISN                        = 7");
  CHECK_SAYS(report, "1,MF,1,A,DE,MU,NU");
  CHECK_SAYS(report, "ADALOD UPDATE");
  const std::string brief = Run(0, "adarep --db @db", {"NOFDT,CPLIST,TODATE=19991231"});
  CHECK(brief.find("1,MF") == std::string::npos);
  CHECK(brief.find("SYNP") == std::string::npos);
}

TEST_CASE_METHOD(Inspected, "ADAVAL and verify find a missing and a wrong index entry") {
  CHECK_SAYS(Run(0, "adaval --db @db", {"VALIDATE FILE=1,SORTSIZE=1,TEMPSIZE=1"}),
             "*** NO INCONSISTENCIES ***");
  CHECK_SAYS(Run(0, "verify @db"), "4 records, 3 descriptors: ok");
  const std::string records = Export();
  Plant([](storage::File& file) {
    storage::InvertedList& list = *file.FindList(fdt::FieldName("AE").code());
    REQUIRE(list.Remove({"ADAM", 0, 2}));
    REQUIRE(list.Insert({"EVE", 0, 4}));
  });

  const std::string report = Run(4, "adaval --db @db --dd FEHL=@fehl", {"VALIDATE FILE=1"});
  CHECK_SAYS(report, "1  AE  -           2  4144414d *ADAM*");
  CHECK_SAYS(report, "1  AE  +           4  455645 *EVE*");
  CHECK_SAYS(report, "1  AA                 *** NO INCONSISTENCIES ***");
  const std::string fehl = Read("fehl");
  CHECK(fehl.substr(0, 10) == Hex("00120000") + "ADAVAL");
  CHECK((fehl.at(13) & 0x0F) == 0x0F);
  CHECK(fehl.substr(18) == Variable({Hex("0001 2D 00 00000002") + "AE\4ADAM",
                                     Hex("0001 2B 00 00000004") + "AE\3EVE"}));
  Run(0, "adaval --db @db", {"FILE=1,DESCRIPTOR='AA,MF'"});
  CHECK_SAYS(Run(35, "adaval --db @db", {"FILE=1,DESCRIPTOR=AN"}), "ERROR-121");
  CHECK_SAYS(Run(1, "verify @db"), "2 fault(s)");

  Run(0, "adaord --db @db", {"REORFASSO FILE=1"});
  Run(0, "verify @db");
  CHECK(Export() == records);
}

TEST_CASE_METHOD(Inspected, "verify finds damaged records") {
  SECTION("one that left Data Storage alone") {
    Plant([](storage::File& file) { file.data().Remove(7); });
  }
  SECTION("one that cannot be decompressed") {
    Plant([](storage::File& file) { file.data().Replace(7, "\x7F!"); });
  }
  CHECK_SAYS(Run(1, "verify @db"), "ISN 7");
  Run(4, "adaval --db @db");
}

TEST_CASE_METHOD(Inspected, "verify finds a changed byte on the disk") {
  for (const auto& entry : std::filesystem::directory_iterator(*this / "db")) {
    std::string bytes = ReadFile(entry.path());
    if (bytes.find("MILLER") == std::string::npos) continue;
    for (size_t at = 0; (at = bytes.find("MILLER", at)) != std::string::npos;) bytes[at] = 'K';
    Write("db/" + entry.path().filename().string(), bytes);
  }
  CHECK_SAYS(Run(1, "verify @db"), "checksum");
  Run(35, "adauld --db @db --dd OUT1=@unload", {"FILE=1"});
  CHECK_FALSE(Exists("unload"));
}

TEST_CASE_METHOD(Inspected, "ADAULD and ADAREP read a save") {
  Run(0, "adasav --db @db --dd SAVE1=@save", {"SAVE"});
  Run(0, "adauld --db @db --dd OUT1=@live", {"FILE=1"});
  Run(0, "adadbs --db @db", {"DELETE FILE=1"});
  Run(0, "adauld --dd SAVE=@save --dd OUT1=@saved", {"FILE=1,SAVETAPE"});
  CHECK(Read("saved") == Read("live"));
  CHECK_SAYS(Run(0, "adarep --dd SAVE=@save", {"SAVETAPE"}), "1,AA,2,A,DE,UQ");
}

}  // namespace
}  // namespace adamini::testing
