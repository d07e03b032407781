// Between an ACBX with its ABDs and a Call.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "api/include/adabas.h"
#include "nucleus/call.h"

namespace adamini::api {

// Where the buffer of an ABD is: behind it, or at its address.
char* DataOf(const ABD& abd);

// Keep one per thread or connection: it reuses its memory.
class AcbxCall {
 public:
  // `*call` refers to this object and to the caller's buffers. Gives 22, 146 or 253.
  fdt::Response Decode(const ACBX& control, std::span<ABD* const> abds, nucleus::Call* call);
  // Also after a failed Decode().
  void Encode(const nucleus::Call& call, fdt::Response response, uint64_t nanoseconds,
              ACBX& control, std::span<ABD* const> abds) const;

 private:
  fdt::Response Take(const ABD* abd, nucleus::Call* call);

  std::vector<std::string_view> formats_;
  std::vector<fdt::OutputBuffer> records_;
  std::vector<fdt::InputBuffer> records_sent_;
  std::vector<fdt::OutputBuffer> multifetch_;
  fdt::OutputBuffer isns_;
  bool has_performance_ = false;
  bool has_user_ = false;
  bool decoded_ = false;
};

}  // namespace adamini::api
