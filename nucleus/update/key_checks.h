// What an inverted list says about uniqueness and referential constraints.
#pragma once

#include "nucleus/context.h"

namespace adamini::nucleus {

// The lowest ISN other than `except` that has the key, in that occurrence or (0) in any; else 0.
Isn FindIsnWithKey(const storage::InvertedList& list, std::string_view key, uint16_t occurrence = 0,
                   Isn except = 0);

// The occurrence within which a value must be unique.
inline uint16_t UniqueWithin(const fdt::Descriptor& descriptor, uint16_t occurrence) {
  return descriptor.exclude_occurrence ? 0 : occurrence;
}

// Adds the keys to the last change of the list.
void LogKeys(const Schema& schema, const fdt::KeyList& keys, bool added,
             storage::ChangeList& changes);

// Of a foreign key that is blank or zero. With NC only SQL null does, and that has no key.
bool RefersToNothing(const Schema& schema, const fdt::Descriptor& foreign, std::string_view key);

// For messages.
std::string DescribeKey(const fdt::Descriptor& descriptor, std::string_view key);

// Fails if a record other than `isn` has the value, or another open transaction gave it up.
Response CheckUnique(const Context& ctx, const LoadedFile& file, const fdt::Descriptor& descriptor,
                     const fdt::KeyEntry& key, Isn isn);

// A user other than the caller whose open transaction gave up the value, or null.
const User* ReservedByOther(const Context& ctx, const DescriptorValue& value);
void Reserve(Context& ctx, DescriptorValue value);

Response RunDeferredCheck(const Context& ctx, const Transaction::DeferredCheck& check);

}  // namespace adamini::nucleus
