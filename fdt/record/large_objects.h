// Long LA and LB values live outside their record, which holds a reference.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "fdt/record/record.h"
#include "fdt/response.h"

namespace adamini::fdt {

// The longest value that a stored record holds itself.
inline constexpr uint32_t kMaxInlineLength = 253;

// The objects of one file. Whoever implements it undoes the writes of a command that fails.
class LargeObjects {
 public:
  virtual ~LargeObjects() = default;

  // Fills `out`; the range lies within the object.
  virtual Response Read(uint64_t id, uint32_t offset, std::span<char> out) = 0;
  // A new, empty object.
  virtual Response Create(uint64_t* id) = 0;
  // Overwrites and extends; `offset` is at most the current length.
  virtual Response Write(uint64_t id, uint32_t offset, std::string_view bytes) = 0;
  // Shortens the object; length 0 deletes it.
  virtual Response Truncate(uint64_t id, uint32_t length) = 0;
};

// The first `limit` bytes of any value: a view of its own bytes or, for a reference, of `*buffer`.
// A reference with null `objects` gives kLargeObject.
Response ReadValue(Value value, uint32_t limit, LargeObjects* objects, std::string* buffer,
                   std::string_view* bytes);

// Fills `out` from any value, starting `offset` bytes in; the range lies within the value.
Response ReadPart(Value value, uint32_t offset, LargeObjects* objects, std::span<char> out);

// Deletes the object behind a reference; does nothing for another value.
Response ReleaseValue(Value value, LargeObjects* objects);
// Makes a new object of `bytes`.
Response StoreValue(std::string_view bytes, LargeObjects& objects, Value* reference);

// Appends the record's references, in FDT order.
void ListReferences(const Record& record, std::vector<ObjectReference>* references);

// Turns every inline LA or LB value above kMaxInlineLength into a new object.
Response MoveLongValuesOut(Record* record, LargeObjects& objects);
// Turns every reference into a copy of its value. The objects stay.
Response MoveLongValuesIn(Record* record, LargeObjects& objects);

}  // namespace adamini::fdt
