#include "tests/support/user.h"

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstring>
#include <stdexcept>

#include "adabasx.h"
#include "adamini.h"

namespace adamini::testing {
namespace {

void Pad(void* field, size_t size, std::string_view text) {
  std::memset(field, ' ', size);
  text.copy(static_cast<char*>(field), size);
}

ACBX ControlBlock(unsigned dbid, const Request& request) {
  ACBX block;
  SETACBX(&block);
  Pad(block.acbxcmd, 2, request.command);
  std::memcpy(block.acbxcid, &request.cid, 4);
  block.acbxdbid = dbid;
  block.acbxfnr = request.file;
  block.acbxisn = request.isn;
  block.acbxisl = request.isn_lower_limit;
  block.acbxisq = request.isn_quantity;
  unsigned char options[3];
  Pad(options, 3, request.options);
  block.acbxcop1 = options[0];
  block.acbxcop2 = options[1];
  block.acbxcop3 = options[2];
  Pad(block.acbxadd1, 8, request.add1);
  Pad(block.acbxadd3, 8, request.add3);
  Pad(block.acbxadd4, 8, request.add4);
  Pad(block.acbxadd5, 8, request.add5);
  return block;
}

ABD Describe(char type, const void* data, size_t size, size_t send) {
  ABD abd;
  SETABD(&abd);
  abd.abdid = type;
  abd.abdloc = 'I';
  abd.abdaddr = const_cast<void*>(data);
  abd.abdsize = size;
  abd.abdsend = send;
  return abd;
}

ABD DescribeInput(char type, std::string_view text) {
  return Describe(type, text.data(), text.size(), text.size());
}

Reply ReplyOf(const ACBX& block) {
  Reply reply;
  reply.response = block.acbxrsp;
  reply.subcode = block.acbxerrc;
  if (block.acbxerrb[0] > ' ') reply.field.assign(reinterpret_cast<const char*>(block.acbxerrb), 2);
  std::memcpy(&reply.cid, block.acbxcid, 4);
  reply.isn = block.acbxisn;
  reply.isn_lower_limit = block.acbxisl;
  reply.isn_quantity = block.acbxisq;
  reply.add1.assign(reinterpret_cast<const char*>(block.acbxadd1), 8);
  std::memcpy(&reply.add2, block.acbxadd2, 4);
  return reply;
}

}  // namespace

uint32_t Cid(std::string_view text) {
  uint32_t cid;
  Pad(&cid, sizeof cid, text);
  return cid;
}

User::User(unsigned dbid) : dbid_(dbid) {
  static std::atomic<uint64_t> users{0};
  const uint16_t level_and_size[] = {3, 32};
  const uint32_t pid = getpid();
  const uint64_t timestamp = ++users;
  std::memcpy(&id_[0], level_and_size, 4);
  Pad(&id_[4], 16, "testnodetestuser");
  std::memcpy(&id_[20], &pid, 4);
  std::memcpy(&id_[24], &timestamp, 8);
}

Reply User::operator()(const Request& request) {
  const size_t rb_size = std::max(request.rb_size, request.rb.size());
  if (record_buffer_.size() < rb_size) record_buffer_.resize(rb_size);
  request.rb.copy(record_buffer_.data(), rb_size);
  std::vector<uint32_t> isns(std::max(request.isn_room, (request.ib.size() + 3) / 4));
  if (!request.ib.empty()) std::memcpy(isns.data(), request.ib.data(), request.ib.size());
  std::vector<uint32_t> table(request.multifetch_room ? 1 + 4 * request.multifetch_room : 0);

  ABD fb = DescribeInput('F', request.fb);
  ABD sb = DescribeInput('S', request.sb);
  ABD vb = DescribeInput('V', request.vb);
  ABD rb = Describe('R', record_buffer_.data(), rb_size, request.rb.size());
  ABD ib = Describe('I', isns.data(), 4 * isns.size(), request.ib.size());
  ABD mb = Describe('M', table.data(), 4 * table.size(), 0);
  ABD* abds[] = {&fb, &rb, &sb, &vb, &ib, &mb};
  ACBX block = ControlBlock(dbid_, request);
  lnk_set_adabas_id(id_.data());
  adabasx(&block, table.empty() ? 5 : 6, abds);

  Reply reply = ReplyOf(block);
  reply.rb = record_buffer_.substr(0, rb.abdrecv);
  isns.resize(ib.abdrecv / 4);
  reply.isns = std::move(isns);
  for (size_t i = 0; mb.abdrecv > 0 && i < table[0]; ++i) {
    reply.entries.push_back(
        {table.at(4 * i + 1), table.at(4 * i + 2), table.at(4 * i + 3), table.at(4 * i + 4)});
  }
  return reply;
}

Attached::Attached(unsigned dbid, const std::string& location, const std::string& parameters)
    : dbid_(dbid) {
  if (adamini_attach(dbid, location.c_str(), parameters.c_str()) != 0) {
    throw std::runtime_error("cannot attach " + location + ": " + adamini_last_error());
  }
}

Attached::~Attached() { adamini_detach(dbid_); }

}  // namespace adamini::testing
