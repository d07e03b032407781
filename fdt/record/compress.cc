#include <algorithm>
#include <cstring>

#include "fdt/record/compression.h"
#include "fdt/record/field_reader.h"
#include "fdt/value/value.h"

namespace adamini::fdt {
namespace {

// Most records fit, so that the string is sized only twice.
constexpr size_t kUsualRecordSize = 256;

class Compressor {
 public:
  Compressor(const Record& record, std::string& out)
      : record_(record), fields_(record.fdt().fields), out_(out) {}

  void WriteRecord() {
    out_.resize(kUsualRecordSize);
    size_t significant = 0;
    const int end = static_cast<int>(fields_.size());
    for (int index = 0; index < end; ++index) {
      const Field& field = fields_[index];
      bool present = false;
      if (field.periodic) {
        present = WritePeriodic(index);
        index = field.end - 1;
      } else if (!field.is_group()) {
        present = WriteField(index, 1);
      }
      if (present) significant = size_;
    }
    out_.resize(significant);
  }

 private:
  // These three return whether there was anything but an empty field to write.
  bool WritePeriodic(int group) {
    const uint32_t count = record_.Occurrences(group);
    WriteCount(count);
    for (uint32_t occurrence = 1; occurrence <= count; ++occurrence) {
      for (int member = group + 1; member < fields_[group].end; ++member) {
        if (!fields_[member].is_group()) WriteField(member, occurrence);
      }
      empty_run_ = 0;
    }
    return count > 0;
  }

  [[gnu::always_inline]] bool WriteField(int index, uint32_t occurrence) {
    const Field& field = fields_[index];
    if (field.options.multiple) return WriteMultiple(index, occurrence);
    const Value value = record_.Get(index, occurrence);
    if (value.empty() && !field.options.fixed &&
        (field.options.null_suppressed || (field.options.nullable && value.is_sql_null()))) {
      CountEmptyField();
      return false;
    }
    WriteValue(field, value);
    return !value.empty() || field.options.nullable;
  }

  bool WriteMultiple(int index, uint32_t occurrence) {
    const uint32_t count = record_.Count(index, occurrence);
    WriteCount(count);
    for (uint32_t i = 1; i <= count; ++i) {
      WriteValue(fields_[index], record_.Get(index, occurrence, i));
    }
    return count > 0;
  }

  void CountEmptyField() {
    const uint32_t run = empty_run_ % kLongestEmptyRun + 1;
    if (run == 1) Extend(1);
    out_[size_ - 1] = static_cast<char>(kEscape + run);
    empty_run_ = run;
  }

  [[gnu::always_inline]] void WriteValue(const Field& field, Value value) {
    const uint32_t size = value.size();
    if (field.options.fixed && field.length == 1 && size == 1) {
      *Extend(1) = value.bytes().front();
    } else if (field.options.fixed) {
      const Format stored = IsDecimal(field.format) ? Format::kPacked : field.format;
      Widen(stored, value.bytes(), {Extend(FixedSize(field)), FixedSize(field)});
    } else if (value.is_reference()) {
      WriteEscape(kReferenceSize);
      WriteNumber(value.reference().id, 8);
      WriteNumber(size, 4);
    } else {
      WriteLength(size);
      if (size > 0) std::memcpy(Extend(size), value.bytes().data(), size);
    }
  }

  void WriteLength(uint32_t size) {
    if (size <= kMaxOneByteLength) {
      *Extend(1) = static_cast<char>(size + 1);
    } else if (size <= kMaxTwoByteLength) {
      WriteNumber((kTwoByteLength << 8) + size + 2, 2);
    } else {
      WriteEscape(kLongLengthSize);
      WriteNumber(size, kLongLengthSize);
    }
  }

  void WriteCount(uint32_t count) {
    if (count >= kEscape) WriteEscape(kWideCountSize);
    WriteNumber(count, count >= kEscape ? kWideCountSize : 1);
  }

  void WriteEscape(uint8_t following) { WriteNumber(kEscape << 8 | following, 2); }

  void WriteNumber(uint64_t number, size_t size) {
    char* const bytes = Extend(size);
    for (; size > 0; number >>= 8) bytes[--size] = static_cast<char>(number);
  }

  // Room for so many more bytes, which end any run of empty fields.
  [[gnu::always_inline]] char* Extend(size_t size) {
    empty_run_ = 0;
    size_ += size;
    if (size_ > out_.size()) out_.resize(std::max(size_, 2 * out_.size()));
    return out_.data() + size_ - size;
  }

  const Record& record_;
  const std::vector<Field>& fields_;
  std::string& out_;
  size_t size_ = 0;
  uint32_t empty_run_ = 0;  // what the last byte counts, if it is an empty-field byte
};

}  // namespace

void Compress(const Record& record, std::string* compressed) {
  Compressor(record, *compressed).WriteRecord();
}

}  // namespace adamini::fdt
