#include "fdt/definition/lf_reply.h"

#include <algorithm>
#include <initializer_list>

namespace adamini::fdt {
namespace {

using Kind = DerivedField::Kind;
using U8 = uint8_t;
using U16 = uint16_t;
using U32 = uint32_t;

constexpr size_t kElementSize = 8;  // of layout S
enum class Side : U8 { kPrimary = 1, kForeign = 2 };

// Appends the bytes of each value; its type gives its size.
template <typename... Values>
void Put(std::string& out, Values... values) {
  (out.append(reinterpret_cast<const char*>(&values), sizeof(values)), ...);
}

// The first flag is bit 0x80.
U8 Bits(std::initializer_list<bool> flags) {
  unsigned bits = 0;
  for (const bool flag : flags) bits = bits << 1 | (flag ? 1 : 0);
  return static_cast<U8>(bits << (8 - flags.size()));
}

// The older layouts have one byte for a length, and show a longer one as variable.
U8 ShortLength(U32 length) { return length <= UINT8_MAX ? length : 0; }

bool IsParent(const Fdt& fdt, const Field& field, Kind kind) {
  for (const DerivedField& derived : fdt.derived) {
    for (const DerivedField::Parent& parent : derived.parents) {
      if (derived.kind == kind && parent.name == field.name) return true;
    }
  }
  return false;
}

U8 Options1(const Fdt& fdt, const Field& field) {
  const FieldOptions& o = field.options;
  return Bits({o.descriptor, o.fixed, o.multiple, o.null_suppressed,
               field.periodic || field.in_periodic(), IsParent(fdt, field, Kind::kPhonetic),
               IsParent(fdt, field, Kind::kSub) || IsParent(fdt, field, Kind::kSuper), o.unique});
}

U8 Options1(const DerivedField& derived) {
  const FieldOptions& o = derived.options;
  const bool hyper = derived.kind == Kind::kHyper;
  return Bits({o.descriptor && !hyper, hyper ? o.fixed : o.exclude_occurrence, o.multiple,
               o.null_suppressed, derived.periodic,
               derived.kind == Kind::kCollation && !derived.takes_text, false, o.unique});
}

U8 Options2(const FieldOptions& o) {
  return Bits({o.keep_blanks, o.no_conversion, o.high_order_first, o.exclude_occurrence,
               o.long_alpha, o.large_object, o.not_null, o.nullable});
}

std::string OldestReply(const Fdt& fdt) {
  std::string out;
  Put(out, static_cast<U32>(fdt.fields.size()));
  for (const Field& f : fdt.fields) {
    Put(out, f.level, f.name, ShortLength(f.length), f.format, Options1(fdt, f));
  }
  return out;
}

void PutElements(std::string& out, const DerivedField& d) {
  Put(out, d.kind, d.name, d.kind == Kind::kPhonetic ? U8{0} : Options1(d));
  if (d.kind == Kind::kCollation) {
    Put(out, d.exit, static_cast<U8>(std::min<U32>(d.length, UINT8_MAX)), d.parents[0].name);
  } else if (d.kind == Kind::kHyper) {
    Put(out, d.exit, ShortLength(d.length), d.format, Options2(d.options));
    for (const DerivedField::Parent& parent : d.parents) {
      if (out.size() % kElementSize == 0) Put(out, U16{0});
      Put(out, parent.name);
    }
    out.append(-out.size() % kElementSize, '\0');
  } else {
    for (const DerivedField::Parent& parent : d.parents) {
      if (out.size() % kElementSize == 0) Put(out, U32{0});
      Put(out, parent.name, static_cast<U8>(parent.from), static_cast<U8>(parent.to));
    }
  }
}

std::string ElementReply(const Fdt& fdt) {
  std::string elements;
  for (const Field& f : fdt.fields) {
    Put(elements, 'F', f.name, Options1(fdt, f), f.level, ShortLength(f.length), f.format,
        Options2(f.options));
  }
  for (const DerivedField& derived : fdt.derived) PutElements(elements, derived);
  std::string out;
  Put(out, static_cast<U16>(4 + elements.size()), static_cast<U16>(elements.size() / kElementSize));
  return out + elements;
}

// An entry of layout X from offset 4 on.
std::string EntryBody(const DerivedField& d) {
  std::string out;
  const auto parents = static_cast<U8>(d.parents.size());
  Put(out, d.format, d.kind == Kind::kPhonetic ? U8{0} : Options1(d), static_cast<U16>(d.length));
  switch (d.kind) {
    case Kind::kSub:
    case Kind::kSuper:
      Put(out, U8{0}, parents);
      for (const DerivedField::Parent& p : d.parents) Put(out, p.name, p.from, p.to);
      break;
    case Kind::kPhonetic:
      Put(out, U16{0}, d.parents[0].name);
      break;
    case Kind::kCollation:
      Put(out, d.parents[0].name, static_cast<U16>(d.length),
          Bits({d.exit != 0, false, false, false, d.options.large_object, d.options.long_alpha}),
          static_cast<U8>(d.collation.size()));
      out += d.collation;
      break;
    case Kind::kHyper:
      Put(out, d.exit, Options2(d.options), U8{0}, parents);
      for (const DerivedField::Parent& p : d.parents) Put(out, p.name);
      break;
  }
  out.append(-out.size() % 4, '\0');
  return out;
}

void PutConstraint(std::string& out, const Constraint& c, U32 other_file, Side side) {
  Put(out, 'R', U8{16}, c.name, other_file, c.primary_key, c.foreign_key, side, c.on_update,
      c.on_delete, U8{0});
}

std::string ExtendedReply(const Fdt& fdt, int64_t changed_at,
                          std::span<const IncomingConstraint> incoming) {
  std::string entries;
  for (const Field& f : fdt.fields) {
    const FieldOptions& o = f.options;
    const U8 more =
        Bits({false, o.on_create, false, false, false, false, o.truncate_key, o.time_zone});
    Put(entries, 'F', U8{16}, f.name, f.format, Options1(fdt, f), Options2(o), f.level, f.mask,
        more, f.system, U8{0}, f.length);
  }
  for (const DerivedField& derived : fdt.derived) {
    const std::string body = EntryBody(derived);
    Put(entries, derived.kind, static_cast<U8>(4 + body.size()), derived.name);
    entries += body;
  }
  for (const Constraint& c : fdt.constraints) {
    PutConstraint(entries, c, c.primary_file, Side::kForeign);
  }
  for (const IncomingConstraint& c : incoming) {
    PutConstraint(entries, c.constraint, c.foreign_file, Side::kPrimary);
  }
  const size_t count =
      fdt.fields.size() + fdt.derived.size() + fdt.constraints.size() + incoming.size();
  std::string out;
  Put(out, static_cast<U32>(16 + entries.size()), U16{0}, static_cast<U16>(count), changed_at);
  return out + entries;
}

}  // namespace

std::string LfReply(const Fdt& fdt, char option, int64_t changed_at,
                    std::span<const IncomingConstraint> incoming) {
  if (option == 'X' || option == 'F') return ExtendedReply(fdt, changed_at, incoming);
  return option == 'S' ? ElementReply(fdt) : OldestReply(fdt);
}

}  // namespace adamini::fdt
