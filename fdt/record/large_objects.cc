#include "fdt/record/large_objects.h"

#include <algorithm>

namespace adamini::fdt {
namespace {

struct Place {
  int field;
  uint32_t occurrence;
  uint32_t index;
};

// Where the record has references, or values long enough to become one.
std::vector<Place> FindLongValues(const Record& record) {
  std::vector<Place> places;
  const std::vector<Field>& fields = record.fdt().fields;
  for (int field = 0; field < static_cast<int>(fields.size()); ++field) {
    if (!fields[field].options.is_long()) continue;
    for (uint32_t occurrence = 1; occurrence <= record.Occurrences(field); ++occurrence) {
      for (uint32_t index = 1; index <= record.Count(field, occurrence); ++index) {
        const Value value = record.Get(field, occurrence, index);
        if (value.is_reference() || value.size() > kMaxInlineLength) {
          places.push_back({field, occurrence, index});
        }
      }
    }
  }
  return places;
}

}  // namespace

Response ReadPart(Value value, uint32_t offset, LargeObjects* objects, std::span<char> out) {
  if (out.empty()) return {};
  if (!value.is_reference()) {
    value.bytes().copy(out.data(), out.size(), offset);
    return {};
  }
  if (objects == nullptr) return {Rsp::kLargeObject};
  return objects->Read(value.reference().id, offset, out);
}

Response ReadValue(Value value, uint32_t limit, LargeObjects* objects, std::string* buffer,
                   std::string_view* bytes) {
  if (!value.is_reference()) {
    *bytes = value.bytes().substr(0, limit);
    return {};
  }
  buffer->resize(std::min(value.size(), limit));
  *bytes = *buffer;
  return ReadPart(value, 0, objects, *buffer);
}

Response ReleaseValue(Value value, LargeObjects* objects) {
  if (!value.is_reference()) return {};
  if (objects == nullptr) return {Rsp::kLargeObject};
  return objects->Truncate(value.reference().id, 0);
}

Response StoreValue(std::string_view bytes, LargeObjects& objects, Value* reference) {
  uint64_t id = 0;
  RETURN_IF_FAILED(objects.Create(&id));
  *reference = Value(ObjectReference{id, static_cast<uint32_t>(bytes.size())});
  return objects.Write(id, 0, bytes);
}

void ListReferences(const Record& record, std::vector<ObjectReference>* references) {
  for (const auto& [field, occurrence, index] : FindLongValues(record)) {
    const Value value = record.Get(field, occurrence, index);
    if (value.is_reference()) references->push_back(value.reference());
  }
}

Response MoveLongValuesOut(Record* record, LargeObjects& objects) {
  for (const auto& [field, occurrence, index] : FindLongValues(*record)) {
    Value value = record->Get(field, occurrence, index);
    if (value.is_reference()) continue;
    RETURN_IF_FAILED(StoreValue(value.bytes(), objects, &value));
    record->Put(field, occurrence, index, value);
  }
  return {};
}

Response MoveLongValuesIn(Record* record, LargeObjects& objects) {
  std::string buffer;
  for (const auto& [field, occurrence, index] : FindLongValues(*record)) {
    const Value value = record->Get(field, occurrence, index);
    if (!value.is_reference()) continue;
    std::string_view bytes;
    RETURN_IF_FAILED(ReadValue(value, value.size(), &objects, &buffer, &bytes));
    record->Set(field, occurrence, index, bytes);
  }
  return {};
}

}  // namespace adamini::fdt
