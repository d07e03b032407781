"""adapya-adabas, unmodified: its ACB and ACBX classes, each in-process and over ADATCP."""

import collections
import contextlib
import json
import os
import pathlib
import struct
import subprocess
import tempfile
import unittest

from adapya.adabas import api, fields
from adapya.base import defs
from adapya.base.datamap import Datamap, String

# The original finds this machine's address by opening a socket towards another host.
api.getip = lambda *args, **kwargs: "127.0.0.1"
defs.logopt = 0

LINKED, SERVED = 11, 300
STAFF, SCRATCH = 1, 400
DEFINITION = """\
1,ID,4,A,DE,UQ
1,NA,10,A,DE,NU
1,AG,2,U,DE
1,LG,3,A,MU,NU,DE
1,PA,PE
2,CU,3,A,NU
2,SA,4,P,NU
2,BO,2,U,MU,NU
1,WN,20,W,NU
1,NO,0,A,LB,NB,NV,NU
SN=NA(1,2)
"""
NAMES = ["OKAFOR", "LINDQVIST", "MORENO", "LINDE", "ABE"]
RECORDS = {
    isn: {
        "ID": f"E{isn:03}",
        "NA": NAMES[isn % 5],
        "AG": 20 + isn * 7 % 31,
        "LG": ["ENG", "FRE", "JAP"][: isn % 4],
        "PA": [{"CU": "EUR", "SA": isn * 100 + n, "BO": [n + 1, 50]} for n in range(isn % 3)],
        "WN": "Åsa Øy",
    }
    for isn in range(1, 24)
}


def setUpModule():
    folder = pathlib.Path(unittest.enterModuleContext(tempfile.TemporaryDirectory()))
    (folder / f"{STAFF}.fdt").write_text(DEFINITION)
    (folder / f"{STAFF}.json").write_text(json.dumps(list(RECORDS.values())))
    (folder / f"{SCRATCH}.fdt").write_text(DEFINITION)
    server = unittest.enterModuleContext(
        subprocess.Popen(["adamini", "serve", folder, "--port", "0"], stdout=subprocess.PIPE)
    )
    unittest.addModuleCleanup(server.terminate)
    address = server.stdout.readline().decode().strip()
    assert address.startswith("adatcp://127.0.0.1:"), address
    os.environ["ADAMINI_DB"] = f"{LINKED}={folder},{SERVED}={address}"


def isns_where(condition):
    return [isn for isn, record in RECORDS.items() if condition(record)]


def put(buffer, content):
    buffer[0 : len(content)] = content


class Cases:
    def user(self, file=STAFF, format=b"ID.", **options):
        sizes = {"fbl": 100, "rbl": 30000, "sbl": 100, "vbl": 100, "ibl": 400}
        if self.client is api.Adabasx:
            sizes["mbl"] = 4 + 16 * 5
        elif "multifetch" in options:
            sizes["ibl"] = 4 + 16 * 5
        user = self.client(**sizes, **options)
        user.dbid = user.cb.dbid = self.dbid
        user.cb.fnr = file
        user.open(mode=api.UPD)
        self.addCleanup(user.close)
        put(user.fb, format)
        return user

    def use_format(self, user, format):
        # An ET leaves its sequence number there, which would then serve as a format ID.
        user.cb.cidn = 0
        put(user.fb, format)

    def fill(self, user, format, record):
        self.use_format(user, format)
        put(user.rb, record)
        if self.client is api.Adabasx:
            user.rabd.send = len(record)

    def get(self, user, isn, format):
        self.use_format(user, format)
        user.get(isn=isn)
        return user.rb[0 : user.cb.ldec]

    def read(self, user, **how):
        view = Datamap("staff", String("id", 4))
        return [(isn, record.id) for isn, record in user.read(dmap=view, **how)]

    def found(self, user):
        return list(struct.unpack_from(f"={user.cb.isq}I", user.ib))

    @contextlib.contextmanager
    def responds(self, user, response):
        with self.assertRaises(api.DatabaseError):
            yield
        self.assertEqual(user.cb.rsp, response)

    def scratch(self, **options):
        user = self.user(SCRATCH, **options)
        for isn in [isn for isn, _ in user.read(seq="ISN")]:
            user.delete(isn=isn)
        user.et()
        return user

    def test_open_describes_a_little_endian_unix_nucleus(self):
        user = self.user()
        self.assertEqual((user.dbarchit, user.opsys), (0x21, 2))

    def test_get_expands_every_kind_of_field(self):
        user = self.user()
        self.assertEqual(self.get(user, 2, b"ID,NA,AG."), b"E002MORENO    34")
        self.assertEqual(self.get(user, 2, b"LGC,LG1-N."), b"\x02ENGFRE")
        self.assertEqual(self.get(user, 2, b"PAC,CU2,SA2."), b"\x02EUR\x00\x00\x20\x1c")
        self.assertEqual(self.get(user, 2, b"BO2C,BO2(1-N)."), b"\x020250")
        self.assertEqual(self.get(user, 2, b"WN."), "Åsa Øy".encode().ljust(20))

    def test_errors_raise(self):
        user = self.user()
        with self.responds(user, 113):
            self.get(user, 999, b"ID.")
        with self.responds(user, 41):
            self.get(user, 1, b"ZZ.")

    def test_sequences_with_and_without_multifetch(self):
        by_age = sorted(RECORDS, key=lambda isn: RECORDS[isn]["AG"])
        sequences = [
            ({}, list(RECORDS)),
            ({"seq": "ISN", "startisn": 4}, list(RECORDS)[3:]),
            ({"seq": "ISN", "startisn": 4, "toisn": 15}, list(range(4, 16))),
            ({"seq": "ISN", "startisn": 12, "descending": 1}, list(range(12, 0, -1))),
            ({"seq": "AG"}, by_age),
            ({"seq": "AG", "descending": 1}, by_age[::-1]),
        ]
        for options in [{}, {"multifetch": 5}]:
            for how, isns in sequences:
                with self.subTest(**options, **how):
                    user = self.user(**options)
                    user.searchfield("AG", 2, 99 if "descending" in how else 0, "", "U", 1, 1)
                    self.assertEqual(self.read(user, **how), [(i, f"E{i:03}") for i in isns])

    def test_histogram(self):
        user = self.user(format=b"LG.")
        user.searchfield("LG", 3, "A", first=1, last=1)
        counts = [(user.rb[0:3].decode(), count) for _, _, count in user.histogram(seq="LG")]
        expected = collections.Counter(v for record in RECORDS.values() for v in record["LG"])
        self.assertEqual(counts, sorted(expected.items()))

    def test_searches(self):
        user = self.user()
        for field, length, value, options, condition in [
            ("NA", 10, "MORENO", {}, lambda r: r["NA"] == "MORENO"),
            ("NA", 10, "LIND*", {}, lambda r: r["NA"].startswith("LIND")),
            ("SN", 2, "LI", {}, lambda r: r["NA"].startswith("LI")),
            ("LG", 3, "JAP", {}, lambda r: "JAP" in r["LG"]),
            ("AG", 2, 40, {"crit": "GT", "ffrm": "U"}, lambda r: r["AG"] > 40),
            ("NA", 10, "NOBODY", {}, lambda r: False),
        ]:
            with self.subTest(field=field, value=value):
                user.searchfield(field, length, value, first=1, last=1, **options)
                user.find()
                self.assertEqual(self.found(user), isns_where(condition))

    def test_sorted_search(self):
        user = self.user()
        user.cb.cid = "SORT"
        user.searchfield("NA", 10, "LIND*", first=1, last=1)
        user.find(sort="AG")
        expected = isns_where(lambda r: r["NA"].startswith("LIND"))
        self.assertEqual(self.found(user), sorted(expected, key=lambda isn: RECORDS[isn]["AG"]))

    def test_commit_and_backout(self):
        user = self.scratch()
        self.fill(user, b"ID,LG1-2,CU1,BO1(1-2).", b"N001DANGERUSD0708")
        isn = user.store()
        user.et()
        self.fill(user, b"LG2,CU2.", b"SPAGBP")
        user.update(isn=isn, hold=1)
        everything = b"LG1-N,PAC,CU1-2,BO1(1-N)."
        self.assertEqual(self.get(user, isn, everything), b"DANSPA\x02USDGBP0708")
        user.bt()
        self.assertEqual(self.get(user, isn, everything), b"DANGER\x01USD   0708")
        self.fill(user, b"ID.", b"N001")
        with self.responds(user, 98):
            user.store()
        user.delete(isn=isn)
        user.et()
        with self.responds(user, 113):
            user.get(isn=isn)

    def test_large_object(self):
        user = self.scratch()
        value = bytes(range(256)) * 100
        prefixed = struct.pack("=I", 4 + len(value)) + value
        self.fill(user, b"ID,NO,0,A.", b"LOB1" + prefixed)
        isn = user.store()
        user.et()
        self.assertEqual(self.get(user, isn, b"NO,0,A."), prefixed)
        self.assertEqual(self.get(user, isn, b"NOL,4,B."), struct.pack("=I", len(value)))
        self.assertEqual(self.get(user, isn, b"NO(20001,300)."), value[20000:20300])

    def test_threads_are_separate_users(self):
        first, second = self.user(thread=1), self.user(thread=2)
        first.hold(isn=3)
        with self.responds(second, 145):
            second.hold(isn=3)
        first.et()
        second.hold(isn=3)

    def test_et_data_outlives_the_session(self):
        data = self.client.__name__.encode()
        user = self.user()
        user.close()
        user.open(mode=api.UPD, etid="BATCH1")
        user.close(etdata=data)
        put(user.rb, b"#" * 10)
        user.cb.op2 = "E"
        user.open(mode=api.UPD, etid="BATCH1")
        self.assertEqual(user.rb[0 : len(data)], data)
        if self.client is api.Adabas:
            self.assertEqual(user.rb[0:10], data.ljust(10))

    def test_field_definitions(self):
        expected = [tuple(line.split(",")[:2]) for line in DEFINITION.splitlines()[:-1]]
        self.user()
        table = fields.readfdt(self.dbid, STAFF, xopt=int(self.client is api.Adabasx))
        self.assertEqual([(str(level), name) for level, name, *_ in table], expected)
        self.assertEqual(table[0][2:], (4, "A", {"DE": None, "UQ": None}))


class AcbLinked(Cases, unittest.TestCase):
    client, dbid = api.Adabas, LINKED


class AcbxLinked(Cases, unittest.TestCase):
    client, dbid = api.Adabasx, LINKED


class AcbServed(Cases, unittest.TestCase):
    client, dbid = api.Adabas, SERVED


class AcbxServed(Cases, unittest.TestCase):
    client, dbid = api.Adabasx, SERVED


if __name__ == "__main__":
    unittest.main()
