"""Prints control blocks and adamini's main types on one line, much as a call script has them.

Passwords and cipher codes are masked; `print -raw-values on` shows every member.
"""

from collections.abc import Callable

import gdb
import gdb.printing

from .values import address_of, is_blank, memory, quoted, raw, string, text, vector

TWO_BYTE_CALL_TYPE = 0x30
SHOWN_BYTES = 60
ABD_LENGTH = 48


def numbers(value: gdb.Value, **members: str) -> str:
    return "".join(f" {name}={int(value[m])}" for name, m in members.items() if int(value[m]))


def texts(value: gdb.Value, **members: str) -> str:
    found = {name: raw(value[member]) for name, member in members.items()}
    return "".join(
        f" {name}={'***' if name in ('add3', 'add4') else quoted(data)}"
        for name, data in found.items()
        if not is_blank(data)
    )


def buffer(address: gdb.Value, size: int) -> str:
    try:
        return quoted(memory(address, min(size, SHOWN_BYTES))) + (
            "..." if size > SHOWN_BYTES else ""
        )
    except gdb.MemoryError:
        return "<unreadable>"


def view(value: gdb.Value) -> str:
    return buffer(value["_M_str"], int(value["_M_len"]))


def acb(cb: gdb.Value) -> str:
    number = int(cb["cb_un"]["x_alt_cb_file_nr"])
    if int(cb["cb_call_type"]) == TWO_BYTE_CALL_TYPE:
        target = f" file={number}" + numbers(cb, dbid_or_rsp="cb_return_code")
    else:
        target = f" dbid={number >> 8} file={number & 0xFF}" + numbers(cb, rsp="cb_return_code")
    return (
        f"ACB {text(raw(cb['cb_cmd_code']))}{target}"
        + numbers(cb, isn="cb_isn", isl="cb_isn_ll", isq="cb_isn_quantity")
        + texts(cb, cid="cb_cmd_id", op1="cb_cop1", op2="cb_cop2")
        + texts(cb, **{f"add{n}": f"cb_add{n}" for n in range(1, 6)})
        + numbers(cb, fbl="cb_fmt_buf_lng", rbl="cb_rec_buf_lng", sbl="cb_sea_buf_lng")
        + numbers(cb, vbl="cb_val_buf_lng", ibl="cb_isn_buf_lng")
    )


def acbx(cb: gdb.Value) -> str:
    return (
        f"ACBX {text(raw(cb['acbxcmd']))}"
        + numbers(cb, dbid="acbxdbid", file="acbxfnr", rsp="acbxrsp", sub="acbxerrc")
        + numbers(cb, isn="acbxisn", isl="acbxisl", isq="acbxisq")
        + texts(cb, cid="acbxcid", **{f"op{n}": f"acbxcop{n}" for n in range(1, 9)})
        + texts(cb, **{f"add{n}": f"acbxadd{n}" for n in range(1, 7)})
        + texts(cb, field="acbxerrb", buffer="acbxerrd")
        + numbers(cb, offset="acbxerra", lcmp="acbxlcmp", ldec="acbxldec")
    )


def abd(value: gdb.Value) -> str:
    kind = text(raw(value["abdid"]))
    size, send, received = (int(value[name]) for name in ("abdsize", "abdsend", "abdrecv"))
    result = f"ABD {kind} size={size} send={send} recv={received}"
    indirect = raw(value["abdloc"]) == b"I"
    # Other kinds of buffer may hold credentials.
    if kind not in tuple("FRSVIM") or not (send or received) or not (indirect or value.address):
        return result
    address = value["abdaddr"] if indirect else gdb.Value(int(address_of(value)) + ABD_LENGTH)
    return f"{result} {buffer(address, min(size, received or send))}"


def call(value: gdb.Value) -> str:
    formats = value["formats"]
    count = int(formats["_M_extent"]["_M_extent_value"])
    return (
        text(raw(value["code"]))
        + numbers(value, dbid="database_id", file="file", isn="isn")
        + numbers(value, isl="isn_lower_limit", isq="isn_quantity")
        + texts(value, cid="command_id", op1="option1", op2="option2", op3="option3")
        + texts(value, add1="additions1", add3="password", add4="additions4", add5="additions5")
        + "".join(f" fb={view(formats['_M_ptr'][i])}" for i in range(min(count, 4)))
    )


def response(value: gdb.Value) -> str:
    name = str(value["code"]).rpartition("::")[2]
    return (
        f"rsp={int(value['code'])} ({name})"
        + numbers(value, sub="subcode")
        + (f" field={field_name(value['field'])}" if field_name(value["field"]) else "")
        + texts(value, buffer="buffer")
        + numbers(value, offset="offset")
    )


def field_name(value: gdb.Value) -> str:
    return text(raw(value["text_"]))


def field(value: gdb.Value) -> str:
    parts = [str(int(value["level"])), field_name(value["name"])]
    if not is_blank(raw(value["format"])):
        parts += [str(int(value["length"])), text(raw(value["format"]))]
    options = value["options"]
    parts += [str(f.name) for f in options.type.fields() if options[f]]
    parts += ["periodic"] if value["periodic"] else []
    return " ".join([",".join(parts), *(text(string(n)) for n in vector(value["long_names"]))])


def record_id(value: gdb.Value) -> str:
    return f"file {int(value['file'])} ISN {int(value['isn'])}"


def stored_record(value: gdb.Value) -> str:
    if int(value["isn"]) == 0:
        return "no record"
    return f"ISN {int(value['isn'])} in block {int(value['place']) >> 16}: {view(value['bytes'])}"


def user_name(user: gdb.Value) -> str:
    """User and process number of its Adabas ID."""
    session = raw(user["session"])
    return f"{text(session[8:16]) or '-'}/{int.from_bytes(session[16:20], 'little')}"


def user(value: gdb.Value) -> str:
    return f"user {user_name(value)}{texts(value, etid='etid')} holds={len(vector(value['held']))}"


def context(value: gdb.Value) -> str:
    return f"{call(value['call'].referenced_value())} by {user_name(value['user'])}"


DESCRIPTIONS: dict[str, Callable[[gdb.Value], str]] = {
    "cb_par": acb,
    "acbx": acbx,
    "abd": abd,
    "adamini::fdt::Field": field,
    "adamini::fdt::FieldName": field_name,
    "adamini::fdt::Response": response,
    "adamini::nucleus::Call": call,
    "adamini::nucleus::Context": context,
    "adamini::nucleus::RecordId": record_id,
    "adamini::nucleus::User": user,
    "adamini::storage::StoredRecord": stored_record,
}


class Printer:
    def __init__(self, value: gdb.Value) -> None:
        self.value = value

    def to_string(self) -> str:
        value = self.value
        if value.type.strip_typedefs().code in (gdb.TYPE_CODE_REF, gdb.TYPE_CODE_RVALUE_REF):
            value = value.referenced_value()
        return DESCRIPTIONS[str(value.type.strip_typedefs().unqualified().tag)](value)


def register() -> None:
    collection = gdb.printing.RegexpCollectionPrettyPrinter("adamini")
    for name in DESCRIPTIONS:
        collection.add_printer(name, f"^{name}$", Printer)
    gdb.printing.register_pretty_printer(None, collection, replace=True)
