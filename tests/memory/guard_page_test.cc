// Every command, with its control block and buffers against guard pages. Input buffers are
// read-only, and the buffers that a command does not use cannot be touched at all. Each buffer is
// tried at every length up to its full one. A touch in the wrong place ends the test with SIGSEGV.
#include <sys/wait.h>

#include <array>
#include <csignal>
#include <cstring>
#include <list>
#include <set>

#include "adabas.h"
#include "adamini.h"
#include "tests/memory/guarded.h"
#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/user.h"

namespace adamini::testing {
namespace {

using namespace std::string_view_literals;

constexpr unsigned kDatabase = 7;
constexpr int kWritable = PROT_READ | PROT_WRITE;
constexpr size_t kUnusedLength = 100;  // programs leave stale lengths in the control block

struct Row {
  Request call;           // its fb, rb, sb, vb and ib are inputs
  size_t record_out = 0;  // room that the command needs in the record buffer
  size_t isns_out = 0;    // and in the ISN or multifetch buffer
  std::vector<Request> before = {};
  int response = 0;
};

struct Buffer {
  char type;
  std::string_view content;
  size_t size;
  int access;
};

std::array<Buffer, 5> BuffersOf(const Row& row) {
  const auto buffer = [](char type, std::string_view in, size_t out) -> Buffer {
    if (out > 0) return {type, in, std::max(out, in.size()), kWritable};
    return in.empty() ? Buffer{type, in, kUnusedLength, PROT_NONE}
                      : Buffer{type, in, in.size(), PROT_READ};
  };
  const Request& call = row.call;
  const bool multifetch = call.options.starts_with('M') && row.isns_out > 0;
  return {buffer('F', call.fb, 0), buffer('R', call.rb, row.record_out), buffer('S', call.sb, 0),
          buffer('V', call.vb, 0), buffer(multifetch ? 'M' : 'I', call.ib, row.isns_out)};
}

void Put(unsigned char* field, size_t size, std::string_view text) {
  std::memset(field, ' ', size);
  text.copy(reinterpret_cast<char*>(field), size);
}

int CallClassic(const Request& call, const std::array<Buffer, 5>& buffers, Edge edge) {
  const Guarded memory("", sizeof(CB_PAR), kWritable, edge);
  CB_PAR& block = *new (memory.data()) CB_PAR{};
  CB_SET_FD(&block, kDatabase, call.file);
  Put(block.cb_cmd_code, 2, call.command);
  std::memcpy(block.cb_cmd_id, &call.cid, L_CID);
  block.cb_isn = call.isn;
  block.cb_isn_quantity = call.isn_quantity;
  Put(&block.cb_cop1, 2, call.options);
  Put(block.cb_add1, CB_L_AD1, call.add1);
  Put(block.cb_add4, CB_L_AD4, call.add4);
  unsigned short* const lengths[] = {&block.cb_fmt_buf_lng, &block.cb_rec_buf_lng,
                                     &block.cb_sea_buf_lng, &block.cb_val_buf_lng,
                                     &block.cb_isn_buf_lng};
  std::list<Guarded> areas;
  std::vector<char*> at;
  for (const Buffer& buffer : buffers) {
    *lengths[at.size()] = static_cast<unsigned short>(buffer.size);
    at.push_back(areas.emplace_back(buffer.content, buffer.size, buffer.access, edge).data());
  }
  adabas(&block, at[0], at[1], at[2], at[3], at[4]);
  return block.cb_return_code;
}

int CallExtended(const Request& call, const std::array<Buffer, 5>& buffers, Edge edge) {
  std::list<Guarded> areas;
  auto* const block =
      reinterpret_cast<ACBX*>(areas.emplace_back("", L_ACBX, kWritable, edge).data());
  SETACBX(block);
  block->acbxdbid = kDatabase;
  block->acbxfnr = call.file;
  Put(block->acbxcmd, 2, call.command);
  std::memcpy(block->acbxcid, &call.cid, L_CID);
  block->acbxisn = call.isn;
  block->acbxisq = call.isn_quantity;
  Put(&block->acbxcop1, 3, call.options);
  Put(block->acbxadd1, 8, call.add1);
  Put(block->acbxadd4, 8, call.add4);
  auto** const list =
      reinterpret_cast<ABD**>(areas.emplace_back("", 5 * sizeof(ABD*), kWritable, edge).data());
  for (size_t i = 0; i < buffers.size(); ++i) {
    const Buffer& buffer = buffers[i];
    ABD* const abd = list[i] =
        reinterpret_cast<ABD*>(areas.emplace_back("", L_ABD, kWritable, edge).data());
    SETABD(abd);
    abd->abdid = buffer.type;
    abd->abdloc = ABDQIND;
    abd->abdsize = abd->abdsend = buffer.size;
    abd->abdaddr = areas.emplace_back(buffer.content, buffer.size, buffer.access, edge).data();
  }
  adabasx(block, static_cast<int>(buffers.size()), list);
  return block->acbxrsp;
}

// MC with an L1: the offsets of the shared part and of the table, the subcommand, the table, and
// then the subcommand's own part of the buffer.
std::string MultiCallRecordBuffer() {
  CB_PAR read{.cb_cmd_code = {'L', '1'}, .cb_isn = 1, .cb_fmt_buf_lng = 3, .cb_rec_buf_lng = 8};
  CB_SET_FD(&read, kDatabase, 1);
  return std::string("\0\0\x54\0"sv) + std::string(reinterpret_cast<char*>(&read), sizeof read) +
         std::string("\x56\0"sv);
}

std::vector<Row> Rows() {
  const uint32_t id = Cid("LIST");
  const uint32_t other = Cid("MORE");
  const Request hold{.command = "HI", .file = 1, .isn = 1};
  const Request find{
      .command = "S1", .file = 1, .cid = id, .options = "H", .sb = "AB,1,U,GE.", .vb = "0"};
  const Request find_more{
      .command = "S1", .file = 1, .cid = other, .options = "H", .sb = "AB,1,U.", .vb = "2"};
  const Request open{.command = "OP", .add1 = "GUARD", .rb = "UPD=1."};
  const Request commit{.command = "ET", .options = " E", .rb = "restart here"};
  constexpr auto kPlain = "AA,AB,AC."sv;
  constexpr auto kWrite = "AA,AB,AC,0,MF1-2,BA1,LO,0,WI,3."sv;
  constexpr auto kValues =
      "NEW     \x01\x2C\x04"
      "abcXXXYYY\x07\x07\0\0\0lobwww"sv;
  constexpr auto kIsns = "\2\0\0\0\1\0\0\0"sv;
  static const std::string multi_call = MultiCallRecordBuffer();
  std::vector<Row> rows = {
      {open},
      {{.command = "OP", .options = " E", .add1 = "GUARD", .rb = "UPD=1,WCHARSET='UTF-8'."},
       30,
       0,
       {open, commit, {.command = "CL"}}},
      {{.command = "CL"}},
      {{.command = "CL", .options = " E", .rb = "last words"}, 0, 0, {open}},
      {{.command = "ET"}},
      {commit, 0, 0, {open}},
      {{.command = "ET", .options = "M", .ib = "\1\0\0\0\1\0\0\0\1\0\0\0"sv}, 0, 0, {hold}},
      {{.command = "BT"}, 0, 0, {hold}},
      {{.command = "BT", .options = "M", .ib = "\1\0\0\0\1\0\0\0\1\0\0\0"sv}, 0, 0, {hold}},
      {{.command = "RE"}, 14, 0, {open, commit}},
      {{.command = "C1", .cid = id}},
      {{.command = "C3"}, 0, 0, {{.command = "OP", .rb = "EXU=1."}}},
      {{.command = "C5", .rb = "for the log"}},
      {hold},
      {{.command = "RI", .file = 1, .isn = 1}, 0, 0, {hold}},
      {{.command = "RC", .cid = id}, 0, 0, {find}},
      {{.command = "N1", .file = 1, .fb = kWrite, .rb = kValues}},
      {{.command = "N2", .file = 1, .isn = 9, .fb = kWrite, .rb = kValues}},
      {{.command = "A1", .file = 1, .isn = 1, .options = "H", .fb = kWrite, .rb = kValues}},
      {{.command = "A4", .file = 1, .isn = 1, .options = "H", .fb = "LO(3,4).", .rb = "part"}},
      {{.command = "E1", .file = 1, .isn = 1}},
      {{.command = "E4", .file = 1, .isn = 1}},
      {{.command = "L1",
        .file = 1,
        .isn = 1,
        .fb = "AC,40,'x',2X,AB,5,U,MFC,MF1-N,GB1-N,WI,0,S1,NC,NCS."},
       80},
      {{.command = "L1", .file = 1, .isn = 1, .fb = "LOL,LO(2,9),LO,*."}, 320},
      {{.command = "L1", .file = 1, .isn = 1, .fb = "C."}, 70},
      {{.command = "L1", .file = 1, .isn = 1, .options = "MI", .fb = kPlain}, 95, 56},
      {{.command = "L1", .file = 1, .cid = id, .options = " N", .fb = kPlain}, 30, 0, {find}},
      {{.command = "L4", .file = 1, .isn = 2, .fb = kPlain}, 30},
      {{.command = "L9",
        .file = 1,
        .cid = id,
        .add1 = "AB",
        .fb = "AB,4,U.",
        .sb = "AB,1,U.",
        .vb = "2"},
       4},
      {{.command = "L9",
        .file = 1,
        .cid = id,
        .options = "M",
        .add1 = "AA",
        .fb = "AA,0.",
        .sb = "AA,1.",
        .vb = "A"},
       16,
       56},
      {{.command = "S5", .file = 1, .isn = 1}, 0, 8, {}, 22},
      {{.command = "S8", .file = 1, .options = " O", .add1 = "LISTMORE"}, 0, 12, {find, find_more}},
      {{.command = "S9", .file = 1, .add1 = "AA", .add4 = "LIST"}, 0, 12, {find}},
      {{.command = "S9", .file = 1, .isn_quantity = 2, .add1 = "ISN", .ib = kIsns}, 0, 8},
      {{.command = "MC", .isn_quantity = 1, .fb = "\0\0\4\0\6\0AA."sv, .rb = multi_call}, 94},
  };
  for (const char* command : {"L2", "L5"}) {
    rows.push_back({{.command = command, .file = 1, .cid = id, .fb = kPlain}, 30});
    rows.push_back(
        {{.command = command, .file = 1, .cid = id, .options = "M", .fb = "AA."}, 25, 56});
  }
  for (const char* command : {"L3", "L6"}) {
    rows.push_back({{.command = command, .file = 1, .cid = id, .add1 = "AA", .fb = kPlain}, 30});
    rows.push_back({{.command = command,
                     .file = 1,
                     .cid = id,
                     .options = "MD",
                     .add1 = "AA",
                     .fb = "AA.",
                     .sb = "AA,1,S,AA,0.",
                     .vb = "A\3ZZ"},
                    25,
                    56});
  }
  for (const char* command : {"S1", "S2", "S4"}) {
    rows.push_back({{.command = command,
                     .file = 1,
                     .add1 = "AB",
                     .fb = kPlain,
                     .sb = "AB,S,AB,R,AC,3,D,NCS.",
                     .vb = "\0\x1C\0\x3Ctwo\0\0"sv},
                    30,
                    13});
  }
  for (const char* option : {"  ", " S", " X", " F"}) {
    rows.push_back({{.command = "LF", .file = 2, .options = option}, 48});
  }
  return rows;
}

TEST_CASE("no call touches memory beyond its buffers, or a buffer that it does not use") {
  const TempDir fixture;
  fixture.Write("1.fdt",
                "1,AA,8,A,DE,UQ%1,AB,2,P,DE%1,AC,20,A,NU%1,MF,3,A,MU%1,GB,PE%2,BA,1,B%"
                "1,LO,0,A,LB,NB,NU%1,WI,6,W%1,NC,4,F,NC%S1=AA(1,2),AB(1,2)");
  fixture.Write("1.jsonl", R"({"AA":"ONE","AB":1,"AC":"first","MF":["a","b"],"GB":[{"BA":1}],)"
                           R"("WI":"été","LO":")" +
                               std::string(300, 'x') + "\"}\n" +
                               R"({"AA":"TWO","AB":2,"AC":"two","NC":0})"
                               "\n"
                               R"({"AA":"SIX","AB":3})");
  fixture.Write("2.fdt", "1,AA,8,A%S1=AA(1,2)");
  const Attached database(kDatabase, fixture.path(), "WARNINGS=OFF");
  User user(kDatabase);
  std::set<std::string_view> commands;
  for (const Row& row : Rows()) {
    commands.insert(row.call.command);
    for (const auto enter : {CallClassic, CallExtended}) {
      if (enter == CallExtended && row.call.command == "MC") continue;
      INFO(row.call.command << " " << row.call.options << " " << row.call.fb
                            << (enter == CallClassic ? " by ACB" : " by ACBX"));
      const auto call = [&](const std::array<Buffer, 5>& buffers, Edge edge) {
        adamini_reset(kDatabase);
        for (const Request& request : row.before) REQUIRE(user(request).response == 0);
        return enter(row.call, buffers, edge);
      };
      const std::array<Buffer, 5> full = BuffersOf(row);
      CHECK(call(full, Edge::kStart) == row.response);
      CHECK(call(full, Edge::kEnd) == row.response);
      for (size_t i = 0; i < full.size(); ++i) {
        std::array<Buffer, 5> cut = full;
        while (full[i].access != PROT_NONE && cut[i].size-- > 0) {
          INFO("buffer " << cut[i].type << " of " << cut[i].size);
          call(cut, Edge::kEnd);
        }
      }
    }
  }
  for (char first = 'A'; first <= 'Z'; ++first) {
    for (char second = '0'; second <= 'Z'; ++second) {
      const std::string code = {first, second};
      if (commands.contains(code) || user({.command = code}).response == 22) continue;
      FAIL_CHECK("command " << code << " has no row");
    }
  }
}

TEST_CASE("the guards catch a byte too many, a write to an input and any use of an unused buffer") {
  const auto survives = [](int access, Edge edge, int index, bool write) {
    const Guarded memory("", 5, access, edge);
    if (fork() == 0) {
      std::signal(SIGSEGV, [](int) { _exit(1); });
      volatile char* byte = memory.data() + index;
      if (write) *byte = ' ';
      _exit(*byte == ' ' ? 0 : 2);
    }
    int status = 0;
    wait(&status);
    return status == 0;
  };
  CHECK(survives(kWritable, Edge::kEnd, 4, true));
  CHECK_FALSE(survives(kWritable, Edge::kEnd, 5, false));
  CHECK_FALSE(survives(kWritable, Edge::kStart, -1, false));
  CHECK_FALSE(survives(PROT_READ, Edge::kEnd, 0, true));
  CHECK_FALSE(survives(PROT_NONE, Edge::kEnd, 0, false));
}

}  // namespace
}  // namespace adamini::testing
