"""The `adamini` commands. gdb shows their docstrings as help."""

from collections.abc import Callable, Iterator

import gdb

from . import breakpoints, views
from .values import ordered_map, pointee, string, text

View = Callable[[gdb.Value], Iterator[views.Row]]


def attached_databases() -> Iterator[tuple[int, gdb.Value]]:
    instance = gdb.lookup_global_symbol("adamini::api::Router::Instance()")
    if instance is None or instance.symtab is None:
        raise gdb.GdbError("this needs a debug build of libadalnkx.so, loaded in a process")
    router = gdb.lookup_symbol("router", gdb.block_for_pc(int(instance.value().address or 0)))[0]
    if router is None or int(router.value()) == 0:
        return
    for dbid, route in ordered_map(router.value()["routes_"]):
        if (database := pointee(route["local"])) is not None:
            yield int(dbid), database


class Adamini(gdb.Command):
    """Look into the Adabas databases of this process, and break on their calls."""

    def __init__(self) -> None:
        super().__init__("adamini", gdb.COMMAND_STATUS, prefix=True)

    def invoke(self, argument: str, from_tty: bool) -> None:
        gdb.execute("help adamini")


class Show(gdb.Command):
    def __init__(self, name: str, view: View, description: str) -> None:
        self.__doc__ = f"Show {description} of each attached database."
        super().__init__(f"adamini {name}", gdb.COMMAND_STATUS)
        self.view = view

    def invoke(self, argument: str, from_tty: bool) -> None:
        databases = list(attached_databases())
        if not databases:
            gdb.write("No database is attached in this process yet.\n")
        for dbid, database in databases:
            gdb.write(f"Database {dbid or 'for any ID'}: {text(string(database['location_']))}\n")
            if (nucleus := pointee(database["nucleus_"])) is not None:
                gdb.write(views.tabulate(self.view(nucleus["shared_"])))


class Break(gdb.Command):
    """Stop at the Adabas calls that match.
    Usage: adamini break [COMMAND] [file=N] [isn=N] [dbid=N] [rsp=N]
    It stops before the call is carried out or, with rsp=, after."""

    def __init__(self) -> None:
        super().__init__("adamini break", gdb.COMMAND_BREAKPOINTS)

    def invoke(self, argument: str, from_tty: bool) -> None:
        breakpoints.set_breakpoint(argument.split())


def register() -> None:
    Adamini()
    Break()
    Show("users", views.users, "the user queue")
    Show("holds", views.holds, "the hold queue")
    Show("cids", views.command_ids, "the command IDs")
