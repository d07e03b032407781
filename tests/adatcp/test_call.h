// An ACBX with buffers that it owns.
#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "api/adatcp/client.h"

namespace adamini::api::adatcp {

class TestCall {
 public:
  explicit TestCall(std::string_view command, unsigned file = 0, unsigned isn = 0) {
    SETACBX(&control);
    command.copy(reinterpret_cast<char*>(control.acbxcmd), 2);
    control.acbxfnr = file;
    control.acbxisn = isn;
  }

  TestCall& In(char type, std::string bytes) {
    const size_t size = bytes.size();
    return Add(type, std::move(bytes), size);
  }

  TestCall& Out(char type, size_t size) { return Add(type, std::string(size, '#'), 0); }

  TestCall& Add(char type, std::string bytes, size_t send) {
    ABD& buffer = descriptions_.emplace_back();
    SETABD(&buffer);
    buffer.abdid = type;
    buffer.abdloc = ABDQIND;
    buffer.abdsize = bytes.size();
    buffer.abdsend = send;
    buffer.abdaddr = data.emplace_back(std::move(bytes)).data();
    buffers.push_back(&buffer);
    return *this;
  }

  int Run(Client& client, const AdabasId& id) {
    client.Call(id, control, buffers);
    return control.acbxrsp;
  }

  ACBX control;
  std::deque<std::string> data;
  std::vector<ABD*> buffers;

 private:
  std::deque<ABD> descriptions_;
};

}  // namespace adamini::api::adatcp
