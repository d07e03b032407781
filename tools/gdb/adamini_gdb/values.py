"""Reads bytes and containers of the stopped process."""

from collections.abc import Iterator

import gdb


def memory(address: gdb.Value, size: int) -> bytes:
    return bytes(gdb.selected_inferior().read_memory(int(address), size)) if size > 0 else b""


def address_of(value: gdb.Value) -> gdb.Value:
    if value.address is None:
        raise gdb.GdbError(f"this {value.type} is not in memory; use a debug build")
    return value.address


def raw(value: gdb.Value) -> bytes:
    """The bytes of a char array, a std::array of char, or a number of up to 32 bits."""
    kind = value.type.strip_typedefs()
    if kind.code == gdb.TYPE_CODE_STRUCT:
        return raw(value["_M_elems"])
    if kind.code == gdb.TYPE_CODE_ARRAY:
        return bytes(int(value[i]) & 0xFF for i in range(kind.sizeof))
    return (int(value) % (1 << 8 * kind.sizeof)).to_bytes(kind.sizeof, "little")


def is_blank(data: bytes) -> bool:
    return not data.strip(b" \0")


def text(data: bytes) -> str:
    """Without padding, and with escapes for all that is not printable."""
    return data.rstrip(b" \0").decode("latin-1").encode("unicode_escape").decode()


def quoted(data: bytes) -> str:
    """'TEXT' without its trailing blanks, or X'00FF' if any byte is not printable."""
    if all(0x20 <= byte < 0x7F for byte in data):
        return f"'{data.rstrip().decode()}'"
    return f"X'{data.hex().upper()}'"


def string(value: gdb.Value) -> bytes:
    # By its layout, pointer and length: Clang leaves std::string out of the debug information.
    words = address_of(value).cast(gdb.lookup_type("unsigned long").pointer())
    return memory(words[0], int(words[1]))


def member(value: gdb.Value, name: str) -> gdb.Value | None:
    """The first member of that name at any depth, past the wrappers that libraries use."""
    kind = value.type.strip_typedefs()
    if kind.code not in (gdb.TYPE_CODE_STRUCT, gdb.TYPE_CODE_UNION):
        return None
    for field in kind.fields():
        if hasattr(field, "bitpos"):
            found = value[field] if field.name == name else member(value[field], name)
            if found is not None:
                return found
    return None


def required(value: gdb.Value, name: str) -> gdb.Value:
    found = member(value, name)
    if found is None:
        raise gdb.GdbError(f"cannot read {value.type}: it has no member {name} in this version")
    return found


def pointee(pointer: gdb.Value) -> gdb.Value | None:
    """What a std::unique_ptr or std::shared_ptr points to; both start with the address."""
    target = pointer.type.strip_typedefs().template_argument(0)
    address = address_of(pointer).cast(target.pointer().pointer()).dereference()
    return address.dereference() if int(address) != 0 else None


def vector(value: gdb.Value) -> list[gdb.Value]:
    start, end = value["_M_impl"]["_M_start"], value["_M_impl"]["_M_finish"]
    return [start[i] for i in range(int(end - start))]


def inlined_vector(value: gdb.Value) -> list[gdb.Value]:
    element = value.type.strip_typedefs().template_argument(0)
    size, allocated = divmod(int(required(value["storage_"]["metadata_"], "value")), 2)
    data = (
        required(value, "allocated_data")
        if allocated
        else address_of(required(value, "inlined_data"))
    )
    return [data.cast(element.pointer())[i] for i in range(size)]


def ordered_map(value: gdb.Value) -> Iterator[tuple[gdb.Value, gdb.Value]]:
    pair = value.type.strip_typedefs().template_argument(3).template_argument(0)

    def walk(node: gdb.Value) -> Iterator[tuple[gdb.Value, gdb.Value]]:
        if int(node) != 0:
            yield from walk(node["_M_left"])
            entry = (node + 1).cast(pair.pointer())
            yield entry["first"], entry["second"]
            yield from walk(node["_M_right"])

    return walk(required(value, "_M_header")["_M_parent"])


def hash_map(value: gdb.Value) -> Iterator[tuple[gdb.Value, gdb.Value]]:
    """The entries of an absl::flat_hash_map; a control byte below zero marks a free slot."""
    control, slots = required(value, "ctrl_"), required(value, "slots_")
    for i, byte in enumerate(memory(control, int(required(value, "capacity_")))):
        if byte < 0x80:
            yield slots[i]["value"]["first"], slots[i]["value"]["second"]
