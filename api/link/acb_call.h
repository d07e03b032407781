// Between an ACB with its five buffers and a Call.
#pragma once

#include <array>

#include "api/include/adabas.h"
#include "nucleus/call.h"

namespace adamini::api {

// By CB_FBID and so on. One that the command does not use may be a wild pointer.
using AcbBuffers = std::array<char*, 5>;

unsigned DatabaseIdOf(const CB_PAR& control);
uint32_t FileNumberOf(const CB_PAR& control);
// 0 for a null buffer.
std::array<size_t, 5> BufferLengthsOf(const CB_PAR& control, const AcbBuffers& buffers);

class AcbCall {
 public:
  AcbCall(const CB_PAR& control, const AcbBuffers& buffers)
      : AcbCall(buffers, BufferLengthsOf(control, buffers)) {}

  // `*call` refers to this object and to the caller's buffers. Gives 146.
  fdt::Response Decode(const CB_PAR& control, nucleus::Call* call);
  static void Encode(const nucleus::Call& call, fdt::Response response, uint64_t nanoseconds,
                     CB_PAR& control);

 private:
  AcbCall(const AcbBuffers& buffers, const std::array<size_t, 5>& lengths);

  std::string_view format_;
  fdt::OutputBuffer record_;
  fdt::InputBuffer record_sent_;
  std::string_view search_;
  std::string_view value_;
  fdt::OutputBuffer isns_;
};

// Which of an ACB's buffers a call reads and which it fills, as bits by CB_FBID and so on.
struct BufferUse {
  unsigned read = 0;
  unsigned filled = 0;
};
BufferUse BufferUseOf(const nucleus::Call& call);

}  // namespace adamini::api
