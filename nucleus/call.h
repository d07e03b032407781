// One Adabas call, whichever control block it came in.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "fdt/format/format.h"
#include "fdt/response.h"
#include "storage/types.h"

namespace adamini::nucleus {

using fdt::BufferType;
using fdt::OutputBuffer;
using fdt::Response;
using fdt::Rsp;
using storage::FileNumber;
using storage::Isn;

using CommandCode = std::array<char, 2>;
using Additions = std::array<char, 8>;

// The four bytes of the command ID field, as a number in the machine's byte order.
enum class CommandId : uint32_t { kZero = 0, kBlank = 0x20202020, kGenerate = 0xFFFFFFFF };
constexpr bool IsGiven(CommandId id) { return id != CommandId::kZero && id != CommandId::kBlank; }

// Whether a field holds nothing but blanks and binary zeros.
constexpr bool IsBlank(std::span<const char> field) {
  for (const char byte : field) {
    if (byte != ' ' && byte != 0) return false;
  }
  return true;
}

// After any other response the control block keeps its input values.
constexpr bool ReturnsResults(Response response) {
  return response.code <= Rsp::kWarning || response.code == Rsp::kHeldByOther;
}

// File -4, the log of responses 145.
inline constexpr uint32_t kEventFile = 0xFFFC;

// How a test takes part in a call while it runs. Both are called under the latch.
class Supervisor {
 public:
  // A read or search has come to this record, and has neither held it nor moved past it. Anything
  // but 0 fails as a hold would. `in_batch` says that a multifetch has records already; response 53
  // then leaves this one for the next call.
  virtual Response Reach(Isn isn, bool in_batch) = 0;
  virtual void NoteStrictFailure(std::string_view text) = 0;

 protected:
  ~Supervisor() = default;
};

// The buffers are the caller's memory: a handler touches only those that its command uses.
struct Call {
  CommandCode code{};
  char option1 = ' ';  // binary zero arrives as a blank
  char option2 = ' ';
  char option3 = ' ';
  uint16_t database_id = 0;
  uint32_t file = 0;
  Additions password{};
  Additions additions4{};
  Additions additions5{};

  // In and out.
  CommandId command_id = CommandId::kZero;
  Isn isn = 0;
  uint32_t isn_lower_limit = 0;
  uint32_t isn_quantity = 0;
  Additions additions1{};

  std::span<const std::string_view> formats;  // none if all are empty
  std::span<OutputBuffer> records;            // to be filled
  std::span<fdt::InputBuffer> records_sent;   // the same buffers, as far as they hold input
  std::span<OutputBuffer> multifetch;         // of an ACB, the ISN buffer
  std::string_view search;
  std::string_view value;
  OutputBuffer* isns = nullptr;  // never null during a call
  std::string_view isns_sent;
  // For N1 and N2 from the control API: the record, in place of format and record buffers.
  const fdt::Record* decoded_record = nullptr;

  // What goes into Additions 2, or into the ACBX's length fields.
  enum class Result : uint8_t { kNone, kLengths, kNumber };
  Result result = Result::kNone;
  uint32_t compressed_length = 0;
  uint64_t decompressed_length = 0;  // of the first record
  uint32_t additions2 = 0;

  // After a failure: what the nucleus can say beyond the response. The caller's; may be null.
  std::string* explanation = nullptr;
  Supervisor* supervisor = nullptr;  // only under fault rules and `adamini strict`

  Response Reach(Isn record, bool in_batch = false) const {
    if (supervisor == nullptr || record == 0) [[likely]]
      return {};
    return supervisor->Reach(record, in_batch);
  }
  std::string_view FirstRecordSent() const {
    return records_sent.empty() ? std::string_view() : records_sent[0].bytes;
  }
  bool HasOption(char letter) const { return option1 == letter || option2 == letter; }
  // Returns `response`.
  Response Fail(Response response, std::string_view why) const {
    if (explanation != nullptr) *explanation = why;
    return response;
  }
};

}  // namespace adamini::nucleus
