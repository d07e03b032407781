// The format buffer: compiled once, then used to expand compressed records into record buffers and
// to apply record buffers to records. Failures name the field, buffer type, segment and offset.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "fdt/definition/fdt.h"
#include "fdt/record/large_objects.h"
#include "fdt/record/record.h"
#include "fdt/record/record_view.h"
#include "fdt/response.h"
#include "fdt/value/settings.h"

namespace adamini::fdt {

// What the dialect and the file decide about a format buffer's text. The defaults are Linux's.
struct FormatRules {
  uint32_t max_count = kMaxCount;  // the highest MU or PE index; a mainframe without MUPEX has 191
  bool long_fields_only = false;   // `*` and L need an LA or LB field
  bool nested_open_ranges = true;  // `CB1-N(1-N)` is allowed
  bool two_byte_counts = false;    // a count of one byte gives 55/9: a mainframe with MUPEX
};

// A record buffer segment to be filled.
struct OutputBuffer {
  char* data = nullptr;
  size_t size = 0;
  size_t used = 0;  // result: the bytes returned; after response 53, the bytes needed
};

// A record buffer segment to be stored.
struct InputBuffer {
  std::string_view bytes;
  size_t used = 0;  // result: the bytes consumed
};

// Where Apply found an element in its record buffer, and the first occurrence that it is for.
struct ElementStart {
  size_t offset = 0;
  uint32_t occurrence = 0;
};

// The circumstances of a call, and memory to work in. Keep one per user, so that steady calls
// allocate nothing.
struct FormatContext {
  BufferSettings settings;
  // The file's. If null, Apply keeps long values inline and a reference gives kLargeObject.
  LargeObjects* large_objects = nullptr;
  // Option L: `position` is the ISN lower limit, the bytes that precede the `*` segment. Success
  // advances it; a read that starts past the value's end gives response 3.
  bool use_position = false;
  uint32_t position = 0;
  // Whether a last `*` element is cut to the space left, rather than give 53. Clear it for the
  // second and later records of a multifetch.
  bool cut_to_fit = true;

  RecordView scratch_view;
  Record scratch_record;
  std::vector<std::vector<ElementStart>> scratch_starts;
  std::string scratch_derived;
  std::string scratch_value;
  std::string scratch_bytes;
};

enum class ApplyMode { kAdd, kUpdate };

struct FormatProgram;

// Immutable, so any number of threads may use one at once. Its Fdt must outlive it, unchanged.
class CompiledFormat {
 public:
  // Each segment is parsed up to its period. Gives 40, 41, 42 (too large) or 44 (/9: no segment).
  static Response Compile(const Fdt& fdt, std::span<const std::string_view> segments,
                          const FormatRules& rules, std::shared_ptr<const CompiledFormat>* format);

  explicit CompiledFormat(std::unique_ptr<const FormatProgram> program);
  ~CompiledFormat();

  // Each segment's significant bytes: up to and including the period.
  const std::vector<std::string>& texts() const;
  // Whether `segments` would compile to this format: as many, each starting with its text.
  bool Matches(std::span<const std::string_view> segments) const;

  // No element names a field, as in `.` or `5X.`; not so for `C.`.
  bool selects_nothing() const;
  // Has a LOB segment at position `*`, which option L requires (else 44/12).
  bool has_current_segment() const;
  // Whether any element touches this index of Fdt::fields, itself or through a group, a series or
  // a derived field.
  bool Names(int field) const;
  // 44/1 and the like if the format is for reading only. Apply checks it too.
  Response CheckUpdatable() const;

  // Fills one buffer per segment; a missing buffer counts as one of size 0, a surplus one stays
  // unused. On success nothing beyond `used` was written; on failure nothing beyond `size`.
  Response Expand(std::string_view compressed, std::span<OutputBuffer> buffers,
                  FormatContext& context) const;

  // Changes `*record`, which is freshly reset (kAdd) or decompressed (kUpdate), and normalises it.
  // It may then view the buffers. Values for system fields are skipped. Large objects are created,
  // changed in place and deleted, so take the old record's descriptor values first. After a
  // failure the record is of no use and the caller undoes the writes to large objects.
  Response Apply(std::span<InputBuffer> buffers, ApplyMode mode, Record* record,
                 FormatContext& context) const;

 private:
  std::unique_ptr<const FormatProgram> program_;
};

}  // namespace adamini::fdt
