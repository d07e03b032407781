#include "nucleus/search/isn_sort.h"

#include <algorithm>
#include <numeric>

#include "fdt/descriptor/key.h"

namespace adamini::nucleus {
namespace {

// Appends the record's key for each sort descriptor, kept in `arena`.
Response AppendSortValues(Context& ctx, FileAccess& file, const SortKeys& keys, Isn isn,
                          fdt::Arena& arena, std::vector<std::string_view>& values) {
  WorkArea& work = ctx.user.work;
  const storage::StoredRecord record = file.stored().data().Find(isn);
  if (record) {
    ctx.CountRecord(record.place);
    RETURN_IF_FAILED(file.Decode(record.bytes, &work.before_bytes, &work.before));
  }
  for (const fdt::Descriptor* key : keys) {
    work.added.Clear();
    if (record) {
      RETURN_IF_FAILED(
          fdt::AppendKeys(*key, work.before, KeyContextFor(ctx.shared, file, isn), &work.added));
    }
    values.push_back(arena.Keep(work.added.entries.empty() ? fdt::KeyOf(*key, {}, &work.value)
                                                           : work.added.entries[0].key));
  }
  return {};
}

}  // namespace

[[gnu::noinline]] Response FindSortKeys(const Context& ctx, const Schema& schema, SortKeys* keys) {
  const std::span<const char> names = ctx.call.additions1;
  if (std::string_view(names.data(), 3) == "ISN" && IsBlank(names.subspan(3))) return {};
  for (size_t at = 0; at == 0 || !IsBlank(names.subspan(at)); at += 2) {
    const fdt::FieldName name(names[at], names[at + 1]);
    const fdt::Descriptor* key = schema.descriptors.Find(name);
    if (key == nullptr || !key->indexed || key->periodic ||
        key->kind == fdt::Descriptor::Kind::kPhonetic ||
        static_cast<int>(keys->size()) == ctx.dialect().sort_keys) {
      return ctx.Fail({Rsp::kInvalidDescriptor, 0, name}, "Additions 1 holds ", Quoted(names),
                      "; it takes ISN, or up to ", ctx.dialect().sort_keys,
                      " descriptors that are neither phonetic nor in a periodic group");
    }
    keys->push_back(key);
  }
  return {};
}

[[gnu::noinline]] Response SortIsns(Context& ctx, FileAccess& file, const SortKeys& keys,
                                    bool descending, std::vector<Isn>* isns) {
  if (!std::is_sorted(isns->begin(), isns->end())) std::sort(isns->begin(), isns->end());
  if (keys.empty()) return {};
  RETURN_IF_FAILED(RequireCipher(ctx, file));
  fdt::Arena arena;
  std::vector<std::string_view> values;
  values.reserve(isns->size() * keys.size());
  for (const Isn isn : *isns)
    RETURN_IF_FAILED(AppendSortValues(ctx, file, keys, isn, arena, values));

  std::vector<uint32_t> order(isns->size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
    for (size_t key = 0; key < keys.size(); ++key) {
      const int sign =
          storage::ComparePadded(values[a * keys.size() + key], values[b * keys.size() + key]);
      if (sign != 0) return descending ? sign > 0 : sign < 0;
    }
    return false;
  });
  for (uint32_t& position : order) position = (*isns)[position];
  isns->swap(order);
  return {};
}

}  // namespace adamini::nucleus
