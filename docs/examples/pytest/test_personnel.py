import ctypes
import struct

import pytest


def call(command: bytes, isn: int = 0, fields: bytes = b".", record: bytes = b""):
    """One call on file 11 by a classic control block; returns response and record buffer."""
    block = ctypes.create_string_buffer(80)
    struct.pack_into("=2x2s4xBB2xI8xHH", block, 0, command, 11, 1, isn, len(fields), len(record))
    buffer = ctypes.create_string_buffer(record, len(record))
    ctypes.CDLL("libadalnkx.so").adabas(block, fields, buffer, None, None, None)
    return struct.unpack_from("=H", block, 10)[0], buffer.raw


@pytest.mark.parametrize("city", ["GRAZ", "LYON"])
def test_each_test_starts_from_the_fixture(database, city):
    assert call(b"L4", 4, b"AJ,4.", bytes(4)) == (0, b"BRNO")
    assert call(b"A1", 4, b"AJ,4.", city.encode())[0] == 0
    assert call(b"ET")[0] == 0
    assert database.diff() == [f'file 11 ISN 4 changed: AJ "BRNO" -> "{city}"']


def test_a_personnel_id_is_unique(database):
    assert call(b"N1", 0, b"AA.", b"10000001")[0] == 98
    assert database.diff() == []


def test_the_database_goes_away_for_one_call(database):
    database.control("add_faults", b"response=148,command=L1")
    assert call(b"L1", 1)[0] == 148
    assert call(b"L1", 1)[0] == 0
