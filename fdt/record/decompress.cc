#include "fdt/record/compression.h"
#include "fdt/record/field_reader.h"
#include "fdt/value/decimal.h"
#include "fdt/value/value.h"

namespace adamini::fdt {
namespace {

// Shortens a stored value, which is padded in an FI field and in the mainframe's form of a null
// value. False if the field cannot hold it.
[[gnu::always_inline]] inline bool MakeCanonical(const Field& field, Value* value) {
  const bool is_long = field.options.is_long();
  if (is_long && value->size() > TypeOf(field).max_length) return false;
  if (value->is_reference()) return is_long;
  const std::string_view bytes = value->bytes();
  if (IsText(field.format)) {
    if (!field.options.keep_blanks) *value = Value(ShortenText(bytes));
    return is_long || bytes.size() <= kMaxAlphaLength;
  }
  *value = Value(Shorten(field.format, bytes));
  if (IsDecimal(field.format)) {
    return bytes.size() <= kMaxPackedLength && IsValidPacked(bytes) &&
           (value->empty() || LowHalf(bytes.back()) == kPackedPlus || IsNegativePacked(bytes));
  }
  return bytes.size() <= TypeOf(field).max_length;
}

// Walks a compressed record to fill a Record, or to list its pieces.
class Decompressor {
 public:
  Decompressor(const Fdt& fdt, std::string_view compressed, Record* record,
               std::vector<RecordPiece>* pieces)
      : fields_(fdt.fields),
        begin_(compressed.data()),
        reader_(compressed),
        record_(record),
        pieces_(pieces) {}

  Response ReadRecord() {
    const int end = static_cast<int>(fields_.size());
    for (int index = 0; index < end && !reader_.exhausted(); ++index) {
      const Field& field = fields_[index];
      if (field.periodic) {
        if (!ReadPeriodic(index)) return Damage();
        index = field.end - 1;
      } else if (!field.is_group() && !ReadField(index, 0)) {
        return Damage();
      }
    }
    if (reader_.exhausted()) return {};
    Begin(kNoField, 0, 0);
    return Damage();
  }

 private:
  bool ReadPeriodic(int group) {
    uint32_t count = 0;
    if (!ReadCount(group, 0, &count)) return false;
    for (uint32_t occurrence = 1; occurrence <= count; ++occurrence) {
      for (int member = group + 1; member < fields_[group].end; ++member) {
        if (!fields_[member].is_group() && !ReadField(member, occurrence)) return false;
      }
      if (reader_.empty_run() != 0) return false;
    }
    if (record_ != nullptr) record_->SetOccurrences(group, count);
    return true;
  }

  // `occurrence` and `index` are 0 where they do not apply.
  [[gnu::always_inline]] bool ReadField(int field, uint32_t occurrence) {
    if (!fields_[field].options.multiple) return ReadValue(field, occurrence, 0);
    uint32_t count = 0;
    if (!ReadCount(field, occurrence, &count)) return false;
    for (uint32_t index = 1; index <= count; ++index) {
      if (!ReadValue(field, occurrence, index)) return false;
    }
    return true;
  }

  bool ReadCount(int field, uint32_t occurrence, uint32_t* count) {
    if (!Begin(field, occurrence, 0) || !reader_.ReadCount(count)) return false;
    if (pieces_ != nullptr && offset() > piece_.offset) {
      const bool counted = static_cast<uint8_t>(begin_[piece_.offset]) <= kEscape;
      counted ? AddPiece(RecordPiece::Kind::kCount, offset(), *count) : AddEmptyFields();
    }
    return true;
  }

  [[gnu::always_inline]] bool ReadValue(int index, uint32_t occurrence, uint32_t value_index) {
    const Field& field = fields_[index];
    Value stored;
    if (!Begin(index, occurrence, value_index)) return false;
    if (!(field.options.fixed ? reader_.ReadFixed(FixedSize(field), &stored)
                              : reader_.ReadValue(&stored))) {
      return false;
    }
    if (stored.is_sql_null()) {
      if (pieces_ != nullptr && offset() > piece_.offset) AddEmptyFields();
      return value_index == 0;
    }
    Value value = stored;
    if (!MakeCanonical(field, &value)) return false;
    if (record_ != nullptr) {
      record_->Put(index, occurrence == 0 ? 1 : occurrence, value_index == 0 ? 1 : value_index,
                   value);
    }
    if (pieces_ != nullptr) AddValue(stored, value);
    return true;
  }

  // Notes what comes next. False if the record ends where a count promised more.
  bool Begin(int field, uint32_t occurrence, uint32_t index) {
    piece_.offset = offset();
    piece_.field = field;
    piece_.occurrence = occurrence;
    piece_.index = index;
    return !reader_.exhausted();
  }

  void AddValue(Value stored, Value value) {
    if (stored.is_reference()) {
      AddPiece(RecordPiece::Kind::kReference, offset(), value.size(), value);
      return;
    }
    AddPiece(RecordPiece::Kind::kLength, offset() - stored.size(), stored.size());
    AddPiece(RecordPiece::Kind::kValue, offset(), stored.size(), value);
  }

  void AddEmptyFields() {
    AddPiece(RecordPiece::Kind::kEmptyFields, offset(), reader_.empty_run() + 1);
  }

  void AddPiece(RecordPiece::Kind kind, uint32_t end, uint32_t number, Value value = {}) {
    if (end == piece_.offset) return;
    piece_.kind = kind;
    piece_.size = end - piece_.offset;
    piece_.number = number;
    piece_.value = value;
    pieces_->push_back(piece_);
    piece_.offset = end;
  }

  uint32_t offset() const { return static_cast<uint32_t>(reader_.position() - begin_); }

  Response Damage() const {
    return {.code = Rsp::kDamagedBlock,
            .field = piece_.field == kNoField ? FieldName() : fields_[piece_.field].name,
            .offset = piece_.offset};
  }

  const std::vector<Field>& fields_;
  const char* const begin_;
  FieldReader reader_;
  Record* const record_;
  std::vector<RecordPiece>* const pieces_;
  RecordPiece piece_;
};

}  // namespace

Response Decompress(const Fdt& fdt, std::string_view compressed, Record* record) {
  record->Reset(fdt);
  return Decompressor(fdt, compressed, record, nullptr).ReadRecord();
}

Response Annotate(const Fdt& fdt, std::string_view compressed, std::vector<RecordPiece>* pieces) {
  return Decompressor(fdt, compressed, nullptr, pieces).ReadRecord();
}

}  // namespace adamini::fdt
