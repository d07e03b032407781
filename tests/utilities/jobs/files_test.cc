// ADALOD, ADAULD, ADAORD, ADADBS, ADAINV and ADACNV.
#include <sys/stat.h>

#include <cstdlib>

#include "tests/support/catch.h"
#include "tests/support/user.h"
#include "tests/utilities/jobs/workbench.h"

namespace adamini::testing {
namespace {

class Files : public Workbench {
 public:
  Files() { CreateDatabase(); }

  // The values of AA in an unload, joined.
  std::string Keys(const std::string& unload) const {
    Run(0, "adacmp --dd AUSBA=@keys,RECFM=F,LRECL=2 --dd EBAND=@" + unload,
        {"DECOMPRESS FORMAT='AA.'"});
    return Read("keys");
  }
  std::string Unloaded(const std::string& parameters) const {
    Run(0, "adauld --db @db --dd OUT1=@unload", {"FILE=1," + parameters});
    return Keys("unload");
  }
  void Compress(const Strings& records, const std::string& parameters) const {
    Write("raw", Variable(records));
    Run(0, "adacmp --db @db --dd EBAND=@raw --dd AUSBA=@new", {"COMPRESS FDT=1," + parameters});
  }
};

TEST_CASE_METHOD(Files, "ADAULD unloads in the order asked for") {
  CHECK(Unloaded("") == "D4A1G7B2");
  CHECK(Unloaded("SORTSEQ=ISN") == "A1B2D4G7");
  CHECK(Unloaded("SORTSEQ=AE") == "B2D4A1G7");
  CHECK(Unloaded("SORTSEQ=AE,NU") == "B2D4A1");
  CHECK(Unloaded("SORTSEQ=MF") == "B2D4G7A1");
  CHECK(Unloaded("SORTSEQ=MF,MU,NU") == "B2D4G7D4");
  CHECK(Unloaded("STARTISN=2,NUMREC=2") == "B2D4");
  CHECK(Unloaded("SELCRIT='AE,1,GE.',SELVAL='M'") == "A1D4");
  CHECK(Unloaded("SELCRIT='AN,GT,D,AN,LT.',SELVAL='10',SELVAL=X'3730',SORTSEQ=AA") == "B2D4");
  CHECK_SAYS(Run(35, "adauld --db @db --dd OUT1=@x", {"FILE=1,SORTSEQ=AN"}),
             "which has AA, AE, MF");
  CHECK_SAYS(Run(35, "adauld --db @db --dd OUT1=@x", {"FILE=1,DDISN"}), "ERROR-081");
  CHECK_FALSE(Exists("x"));
  CHECK_SAYS(Run(35, "adauld --db @db --dd OUT1=@db/data.mdb", {"FILE=1"}), "database directory");
  Run(4, "adauld --db @fixture --dd OUT1=@x --dd OUT2=@y", {"FILE=1,SELCRIT='AA.',SELVAL='ZZ'"});
  CHECK(Keys("x").empty());
  CHECK(Read("x") == Read("y"));
}

TEST_CASE_METHOD(Files, "ADALOD LOAD numbers the records, or keeps their ISNs") {
  Run(0, "adauld --db @db --dd OUT1=@all", {"FILE=1"});
  const std::string load = "adalod --db @db --dd EBAND=@all";
  Run(0, load, {"LOAD FILE=2,USERISN=YES,MAXISN=10,DSSIZE=5B,TEMPSIZE=1,SORTSIZE=1"});
  CHECK(Export(2) == Export(1));
  CHECK(PhysicalOrder(2) == Isns{4, 1, 7, 2});
  Run(0, load, {"LOAD FILE=3,MINISN=100,SKIPREC=1,NUMREC=2"});
  CHECK(Find("AA.", "G7", 3) == Isns{101});
  CHECK(PhysicalOrder(3) == Isns{100, 101});

  CHECK_SAYS(Run(35, load, {"LOAD FILE=1"}), "already loaded");
  CHECK_SAYS(Run(35, load + " --dd EBAND01=@all", {"LOAD FILE=4"}), "field AA");
  CHECK_SAYS(Run(35, "adarep --db @db", {"FILE=4"}), "4");
  CHECK_SAYS(Run(35, "adalod --db @fixture --dd EBAND=@all", {"LOAD FILE=4"}),
             "database directory");
  Write("vendor", Variable({Hex("C6C4E3 0001")}));
  CHECK_SAYS(Run(35, "adalod --db @db --dd EBAND=@vendor", {"LOAD FILE=4"}),
             "decompress the data at the source");

  Run(0, "adauld --db @db --dd OUT1=@all", {"FILE=1,MODE=SHORT"});
  CHECK_SAYS(Run(0, load + " --dd EBAND01=@all", {"LOAD FILE=4"}), "= 8");
  Run(0, "verify @db");
}

TEST_CASE_METHOD(Files, "ADALOD UPDATE deletes, saves the deleted records, and adds") {
  const std::string before = Export();
  Run(0, "adauld --db @db --dd OUT1=DUMMY --dd ISN=@isns",
      {"FILE=1,DDISN,SELCRIT='MF.',SELVAL='A'"});
  CHECK(Read("isns") == Variable({Hex("00000002 00000004")}));
  Compress({"D4NEWMAN44\1Q"}, "");
  const std::string update = "adalod --db @db --dd EBAND=@new --dd OLD=@old";
  CHECK_SAYS(Run(35, update, {"UPDATE FILE=1,DELISN=1"}), "field AA");
  CHECK_SAYS(Run(35, update + " --dd ISN=@isns", {"UPDATE FILE=1"}), "DDISN");
  CHECK(Export() == before);
  CHECK_FALSE(Exists("old"));

  Run(0, update + " --dd ISN=@isns", {"UPDATE FILE=1,DDISN,SAVEDREC"});
  CHECK(Keys("old") == "B2D4");
  CHECK(Find("AA.", "D4") == Isns{8});
  CHECK(Find("MF.", "A").empty());
  Run(4, "adalod --db @db --dd EBAND=@old", {"UPDATE FILE=1,USERISN=YES,DELISN=8-4294967294,3"});
  CHECK(Export() == before);

  Write("isns", Variable({Hex("00000001 80000002")}));
  Write("more", Variable({Hex("FFFFFFFF 00000003 00000005"), Hex("00000000 00000002")}));
  Run(0, "adalod --db @db --dd ISN=@isns --dd ISN01=@more", {"UPDATE FILE=1,DDISN"});
  CHECK(PhysicalOrder() == Isns{7});
  Run(0, "verify @db");

  Run(0, "adacmp --dd AUSBA=@new", {"COMPRESS NUMREC=0,FNDEF='1,AA,3,A'"});
  CHECK_SAYS(Run(35, update, {"UPDATE FILE=1"}), "1,AA,3,A where 1,AA,2,A is expected");
}

TEST_CASE_METHOD(Files, "Ciphered records stay ciphered in an unload") {
  Compress({"Z9SECRET99\1Q"}, "CODE=1234");
  CHECK_SAYS(Run(35, "adalod --db @db --dd EBAND=@new", {"LOAD FILE=2"}), "CODE is missing");
  Run(0, "adalod --db @db --dd EBAND=@new", {"LOAD FILE=2,CODE=1234"});
  Run(35, "adauld --db @db --dd OUT1=@unload", {"FILE=2,CODE=4321"});
  Run(0, "adauld --db @db --dd OUT1=@unload", {"FILE=2,CODE=1234"});
  CHECK((Read("new") + Read("unload")).find("SECRET") == std::string::npos);
  Run(0, "adacmp --dd EBAND=@unload --dd AUSBA=@out", {"DECOMPRESS CODE=1234"});
  CHECK(Read("out") == Read("raw"));
}

TEST_CASE_METHOD(Files, "A protected file needs its password") {
  Write("fixture/1-people.fdu", "access_level=2\nupdate_level=5\n");
  Write("fixture/passwords.csv", "password,file,access,update\nREADER,1,2,0\nWRITER,1,5,5\n");
  Run(0, "create @locked --from @fixture");
  const std::string unload = "adauld --db @locked --dd OUT1=@unload";
  CHECK_SAYS(Run(35, unload, {"FILE=1"}), "add PASSWORD=");
  Run(35, unload, {"FILE=1,PASSWORD=GUESS"});
  CHECK(Run(0, unload, {"FILE=1,PASSWORD=READER"}).find("READER") == std::string::npos);
  Run(35, "adadbs --db @locked", {"REFRESH FILE=1,PASSWORD=READER"});
  Run(0, "adadbs --db @locked", {"REFRESH FILE=1,PASSWORD=WRITER"});
}

TEST_CASE_METHOD(Files, "A utility that is killed or runs out of room changes nothing") {
  const std::string before = Export();
  REQUIRE(mkfifo((*this / "pipe").c_str(), 0600) == 0);
  // The pipe opens once ADALOD has deleted ISN 1 and wants more ISNs.
  Write("kill.sh", R"(cd "${0%/*}"
"$1" adalod --db db --dd ISN=pipe --dd OLD=old 'UPDATE FILE=1,DELISN=1,DDISN' > /dev/null &
exec 3> pipe
kill -KILL $!
wait $! 2> /dev/null
test $? = 137 || exit 1
(ulimit -f 0; exec "$1" adalod --db db 'UPDATE FILE=1,DELISN=1' > /dev/null 2>&1)
test $? = 35
)");
  CHECK(std::system(
            ("timeout 60 sh '" + *this / "kill.sh" + "' '" + ProgramPath() + "'").c_str()) == 0);
  CHECK_FALSE(Exists("old"));
  CHECK(Export() == before);
  Run(0, "verify @db");
}

TEST_CASE_METHOD(Files, "ADAORD changes the order that L2 shows, and nothing else") {
  const std::string before = Export();
  Run(0, "adaord --db @db", {"REORFILE FILE=1,SORTSEQ=AE"});
  CHECK(PhysicalOrder() == Isns{2, 4, 1, 7});
  Run(0, "adaord --db @db", {"REORASSO"});
  CHECK(PhysicalOrder() == Isns{2, 4, 1, 7});
  Run(0, "adaord --db @db --dd FILEA=@filea", {"REORDB SORTSEQ=ISN"});
  CHECK(PhysicalOrder() == Isns{1, 2, 4, 7});
  CHECK(Export() == before);

  Run(0, "adalod --db @db", {"UPDATE FILE=1,DELISN=7"});
  Run(0, "adaord --db @db", {"REORFDATA FILE=1"});
  const Attached attached(1, "scratch:" + *this / "db");
  User user(1);
  CHECK(user({.command = "N1", .file = 1, .fb = "AA.", .rb = "NN"}).isn == 8);
  user({.command = "BT"});
}

TEST_CASE_METHOD(Files, "ADAORD carries files to another database, all or none") {
  Run(0, "adauld --db @db --dd OUT1=@all", {"FILE=1"});
  Run(0, "adalod --db @db --dd EBAND=@all", {"LOAD FILE=2"});
  Run(0, "adaord --db @db --dd FILEA=@filea", {"REF FILE=1,SORTSEQ=MF", "FILE=2"});
  Run(0, "create @other");
  const std::string store = "adaord --db @other --dd FILEA=@filea";
  Run(0, store, {"STORE FILE=2"});
  CHECK_SAYS(Run(35, store, {"STORE ALLFILES"}), "OVERWRITE");
  CHECK_SAYS(Run(35, store, {"STORE FILE=1,3"}), "does not hold file 3");
  Run(1, "export @other --file 1");
  Run(0, store, {"STORE ALLFILES,OVERWRITE"});
  CHECK(PhysicalOrder(1, "other") == Isns{2, 4, 7, 1});
  CHECK(Export(1, "other") == Export(1));
  CHECK(Export(2, "other") == Export(2));
  Run(0, "verify @other");
  CHECK_SAYS(Run(35, "adalod --db @db --dd EBAND=@filea", {"LOAD FILE=9"}), "own FILEA format");
}

TEST_CASE_METHOD(Files, "ADADBS does its functions in order, or none of them") {
  const std::string before = Export();
  const std::string adadbs = "adadbs --db @db";
  CHECK_SAYS(Run(35, adadbs, {"REFRESH FILE=1", "DELETE FILE=2"}), "DELETE of file 2");
  CHECK_SAYS(Run(35, adadbs, {"NEWFIELD FILE=1,FNDEF='1,AA,1,A'"}), "field AA");
  CHECK_SAYS(Run(35, adadbs, {"INCREASE DATASIZE=5"}), "INCREASE is not a function");
  CHECK(Export() == before);
  Run(0, adadbs, {"RENUMBER FILES=1,9", "RENAME FILE=9,NAME='THE STAFF'"});
  CHECK(Export(9) == before);
  CHECK_SAYS(Run(0, "adarep --db @db"), "THE STAFF");
  Run(0, adadbs, {"NEWFIELD FILE=9,FNDEF='01,NF,2,U'"});
  {
    const Attached attached(1, "scratch:" + *this / "db");
    CHECK(User(1)({.command = "L1", .file = 9, .isn = 4, .fb = "AA,NF."}).rb == "D400");
  }
  Run(0, adadbs, {"REFRESH FILE=9"});
  CHECK(PhysicalOrder(9).empty());
  Run(0, adadbs, {"DELETE FILE=9"});
  Run(1, "export @db --file 9");
}

TEST_CASE_METHOD(Files, "ADAINV adds and releases descriptors") {
  Run(0, "adainv --db @db", {"INVERT FILE=1,FIELD='AN,UQ'", "SUPDE='SX=AE(1,1),-'", "'AA(2,2)'"});
  CHECK(Unloaded("SORTSEQ=AN") == "A1B2D4G7");
  CHECK(Find("SX.", "M4") == Isns{4});
  Run(0, "adadbs --db @db", {"RELEASE FILE=1,DESCRIPTOR='MF,SX'"});
  CHECK_SAYS(Run(35, "adainv --db @db", {"INVERT FILE=1,FIELD='MF,UQ'"}), "field MF");
  CHECK_SAYS(Run(35, "adainv --db @db", {"RELEASE FILE=1,DESCRIPTOR=MF"}), "which has AA, AE, AN");
  Run(0, "verify @db");
}

// The files in stored/ hold the workbench's file 1. They are never written again.
TEST_CASE_METHOD(Files, "Files of format version 1 can still be read") {
  for (const std::string name : {"unload", "ciphered", "filea"}) {
    Write(name, ReadFile(SourcePath("tests/utilities/jobs/stored/" + name + ".v1")));
  }
  Run(0, "create @other");
  Run(0, "adaord --db @other --dd FILEA=@filea", {"STORE ALLFILES"});
  Run(0, "adalod --db @other --dd EBAND=@unload", {"LOAD FILE=2,USERISN=YES"});
  CHECK(Export(1, "other") == Export());
  CHECK(Export(2, "other") == Export());
  Run(0, "adacmp --dd EBAND=@ciphered --dd AUSBA=@out", {"DECOMPRESS CODE=1234,NUMREC=1"});
  CHECK(Read("out") == Variable({"D4MILLER40\2XA"}));
}

TEST_CASE_METHOD(Files, "ADACNV has one version to offer") {
  CHECK_SAYS(Run(0, "adacnv --db @db", {"CONVERT TOVERS=1,TEST"}), "nothing to convert");
  CHECK_SAYS(Run(35, "adacnv --db @db", {"REVERT TOVERS=74"}), "ERROR-121");
  CHECK_SAYS(Run(35, "adacnv --db @fixture"), "not a database directory");
}

}  // namespace
}  // namespace adamini::testing
