// The frames of a call and of its reply. After the header, in the client's byte order:
//
//   40 "DATA0001"   48 length from here   52 call or reply   56 number of ABDs   60 error
//   64 ACBX   256 the ABDs, then their buffers' bytes back to back
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "api/adatcp/frame.h"
#include "api/include/adabasx.h"
#include "fdt/response.h"

namespace adamini::api::adatcp {

// Answers a call that does not reach a nucleus.
void Refuse(const fdt::Response& response, ACBX& control, std::span<ABD*> buffers);

// The client's side.

// Fails, before it reads a buffer, if the ABDs cannot be sent.
fdt::Response EncodeCall(const ConnectionId& connection, const ACBX& control,
                         std::span<ABD*> buffers, std::string& frame);

// Changes nothing unless the frame is a well-formed reply for these buffers.
bool DecodeReply(std::string_view frame, ACBX& control, std::span<ABD*> buffers);

// The server's side.

// A call with buffers of its own. One object serves all calls of a connection.
class ReceivedCall {
 public:
  // False if the frame is malformed. Otherwise there is a call to reply to.
  bool Decode(std::string_view frame);

  // False if Decode has already answered the call, because its lengths are unusable.
  bool runnable() const { return runnable_; }

  ACBX& control() { return control_; }
  std::span<ABD*> buffers() { return pointers_; }

  // Ends the call.
  void EncodeReply(const ConnectionId& connection, std::string& frame);

 private:
  fdt::Response FillBuffers(std::string_view sent);

  ACBX control_;
  std::vector<ABD> descriptions_;
  std::vector<ABD*> pointers_;
  std::string storage_;
  bool runnable_ = false;
};

// The last frame of a connection. It holds response 149, for clients that look only at the ACBX.
std::string EncodeCallError(const ConnectionId& connection, Fault fault);

}  // namespace adamini::api::adatcp
