// What the session and the dialect decide about the bytes in a caller's buffers.
#pragma once

#include <string_view>

namespace adamini::fdt {

// Both are looked up once, live as long as the process and may be used by any thread.
class Charset;
class TimeZone;

// By ICU name (OP's WCHARSET) or by code page number (WCODE; 4091 is UTF-8, 4095 UTF-16 in the
// machine's byte order). Null if there is none.
const Charset* FindCharset(std::string_view name);
const Charset* FindCodePage(unsigned number);
// By IANA name, such as Europe/Berlin. Null if there is none.
const TimeZone* FindTimeZone(std::string_view name);

// The defaults are those of Adabas on Linux.
struct BufferSettings {
  const Charset* wide_charset = nullptr;  // of W values in buffers; null is UTF-8
  const TimeZone* time_zone = nullptr;    // null: a TZ field with a mask gives 55/30
  bool silent_truncation = false;         // a read cuts text instead of giving 55/1
  bool empty_range_gives_null = false;    // `1-N` of nothing is one null element, not no bytes
  bool packed_plus_f = false;             // a read gives the plus sign as F, not C
  bool narrow_binary = false;             // between B and P or U the limit is 2^31-1, not 2^64-1
  bool strict_no_conversion = false;      // another format for an NV field gives 55/5
};

}  // namespace adamini::fdt
