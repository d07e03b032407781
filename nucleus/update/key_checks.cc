#include "nucleus/update/key_checks.h"

#include "fdt/descriptor/key.h"
#include "fdt/value/number.h"

namespace adamini::nucleus {
namespace {

Response Duplicate(const Context& ctx, const fdt::Descriptor& descriptor, std::string_view key,
                   Isn owner) {
  Response response = ctx.dialect().duplicate_value;
  response.field = descriptor.name;
  return ctx.Fail(response, "ISN ", owner, " already has the value ", DescribeKey(descriptor, key),
                  " of the unique descriptor ", descriptor.name);
}

}  // namespace

Isn FindIsnWithKey(const storage::InvertedList& list, std::string_view key, uint16_t occurrence,
                   Isn except) {
  const storage::IndexEntry first(key, occurrence, 0);
  storage::InvertedList::Cursor cursor;
  for (cursor.Seek(list, first); cursor.valid(); cursor.Next()) {
    const storage::IndexEntry entry = cursor.entry();
    if (!entry.SameValue(first) || (occurrence != 0 && entry.occurrence != occurrence)) break;
    if (entry.isn != except) return entry.isn;
  }
  return 0;
}

void LogKeys(const Schema& schema, const fdt::KeyList& keys, bool added,
             storage::ChangeList& changes) {
  for (const fdt::KeyEntry& key : keys.entries) {
    const fdt::FieldName name = schema.descriptors.indexed()[key.descriptor].name;
    changes.AddIndexChange({added, name.code(), key.occurrence, key.key});
  }
}

bool RefersToNothing(const Schema& schema, const fdt::Descriptor& foreign, std::string_view key) {
  if (foreign.field != fdt::kNoField && schema.fdt().fields[foreign.field].options.nullable) {
    return false;
  }
  std::string buffer;
  return fdt::ValueOfKey(foreign, key, &buffer).empty();
}

std::string DescribeKey(const fdt::Descriptor& descriptor, std::string_view key) {
  std::string buffer;
  const std::string_view value = fdt::ValueOfKey(descriptor, key, &buffer);
  if (fdt::IsText(descriptor.type.format) || descriptor.type.super != nullptr) return Quoted(value);
  return fdt::NumberToText(descriptor.type, value);
}

Response CheckUnique(const Context& ctx, const LoadedFile& file, const fdt::Descriptor& descriptor,
                     const fdt::KeyEntry& key, Isn isn) {
  const uint16_t occurrence = UniqueWithin(descriptor, key.occurrence);
  if (!ctx.user.subtransactions) {
    const Isn owner = FindIsnWithKey(file.ListOf(descriptor), key.key, occurrence, isn);
    if (owner != 0) return Duplicate(ctx, descriptor, key.key, owner);
    if (ctx.shared.reserved_values.empty()) return {};
  }
  DescriptorValue value{file.number, descriptor.name, occurrence, std::string(key.key)};
  if (const User* other = ReservedByOther(ctx, value)) {
    Response response = ctx.dialect().reserved_value;
    response.field = descriptor.name;
    return ctx.Fail(response, "the value ", DescribeKey(descriptor, key.key), " of ",
                    descriptor.name, " stays reserved until ", other->Name(),
                    " ends the transaction that gave it up");
  }
  if (ctx.user.subtransactions) ctx.user.transaction.deferred.push_back({std::move(value), {}});
  return {};
}

const User* ReservedByOther(const Context& ctx, const DescriptorValue& value) {
  const auto [first, end] = ctx.shared.reserved_values.equal_range(value);
  for (auto entry = first; entry != end; ++entry) {
    if (entry->second != &ctx.user) return entry->second;
  }
  return nullptr;
}

void Reserve(Context& ctx, DescriptorValue value) {
  const auto [first, end] = ctx.shared.reserved_values.equal_range(value);
  for (auto entry = first; entry != end; ++entry) {
    if (entry->second == &ctx.user) return;
  }
  ctx.shared.reserved_values.emplace_hint(end, value, &ctx.user);
  ctx.user.transaction.reserved.push_back(std::move(value));
}

Response RunDeferredCheck(const Context& ctx, const Transaction::DeferredCheck& check) {
  const DescriptorValue& value = check.value;
  const LoadedFile& file = *ctx.shared.files.Find(value.file);
  const fdt::Descriptor& descriptor = *file.schema->descriptors.Find(value.descriptor);
  const Isn first = FindIsnWithKey(file.ListOf(descriptor), value.key, value.occurrence);
  if (first == 0) return {};
  if (check.constraint.empty()) {
    const Isn second = FindIsnWithKey(file.ListOf(descriptor), value.key, value.occurrence, first);
    return second == 0 ? Response() : Duplicate(ctx, descriptor, value.key, first);
  }
  for (const fdt::Constraint& constraint : file.schema->fdt().constraints) {
    if (constraint.name != check.constraint) continue;
    const LoadedFile& primary = *ctx.shared.files.Find(constraint.primary_file);
    const fdt::Descriptor& key = *primary.schema->descriptors.Find(constraint.primary_key);
    // A primary key that is another user's uncommitted work does not count.
    const Isn parent = FindIsnWithKey(primary.ListOf(key), value.key);
    if (parent != 0 && ctx.shared.holds.Find({primary.number, parent}, ctx.user) != nullptr) {
      return {};
    }
  }
  return ctx.Fail({Rsp::kConstraintViolated, 0, check.constraint}, "constraint ", check.constraint,
                  ": ISN ", first, " of file ", value.file, " refers to ",
                  DescribeKey(descriptor, value.key), ", which does not exist");
}

}  // namespace adamini::nucleus
