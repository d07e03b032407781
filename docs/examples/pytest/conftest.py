"""The fixture `database`: database 1, as in the fixture folder at the start of each test.

libadalnkx.so must be on LD_LIBRARY_PATH. Any client that loads it, such as adapya, then sees the
same database.
"""

import ctypes
from pathlib import Path

import pytest

FOLDER = Path(__file__).parent.parent / "fixture"
DBID = 1


class Database:
    def __init__(self) -> None:
        self.library = ctypes.CDLL("libadalnkx.so")
        self.library.adamini_last_error.restype = ctypes.c_char_p

    def control(self, function: str, *arguments: object) -> None:
        """Calls adamini_<function> of adamini.h on this database."""
        if getattr(self.library, f"adamini_{function}")(DBID, *arguments) != 0:
            raise RuntimeError(self.library.adamini_last_error().decode())

    def diff(self) -> list[str]:
        text = ctypes.c_char_p()
        self.control("diff", None, ctypes.byref(text))
        return (text.value or b"").decode().splitlines()


@pytest.fixture(scope="session")
def attached():
    database = Database()
    database.control("attach", bytes(FOLDER), None)
    yield database
    database.control("detach")


@pytest.fixture
def database(attached):
    attached.control("reset")
    return attached
