"""What a utility shows on a terminal. The argument is the adamini program."""

import os
import pty
import select
import subprocess
import sys
import tempfile
import unittest

PROGRAM = os.path.abspath(sys.argv.pop(1))
PATIENCE = 120  # seconds; only a test that fails waits so long
ERASE_LINE = b"\r\033[K"


class TerminalTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = folder.name
        self.master, self.terminal = pty.openpty()
        self.addCleanup(os.close, self.master)
        self.addCleanup(os.close, self.terminal)
        self.shown = b""

    def start(self, arguments, stdin):
        process = subprocess.Popen(
            [PROGRAM, *arguments],
            cwd=self.folder,
            stdin=stdin,
            stdout=subprocess.DEVNULL,
            stderr=self.terminal,
        )
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def shows(self, text, patience=PATIENCE):
        while text not in self.shown and select.select([self.master], [], [], patience)[0]:
            self.shown += os.read(self.master, 4096)
        return text in self.shown

    def test_typed_cards_are_asked_for(self):
        process = self.start(["adacmp", "--dd", "AUSBA=empty"], self.terminal)
        self.assertTrue(self.shows(b"ADACMP is waiting for its control cards"))
        self.assertTrue(self.shows(b"Ctrl-D"))
        os.write(self.master, b"COMPRESS NUMREC=0\nFNDEF='1,AA,1,A'\n\x04")
        self.assertEqual(process.wait(PATIENCE), 0)
        self.assertEqual(os.listdir(self.folder), ["empty"])

    def test_a_utility_that_needs_no_card_does_not_wait(self):
        process = self.start(["adarep", "--db", "memory:"], self.terminal)
        self.assertEqual(process.wait(PATIENCE), 0)
        self.assertFalse(self.shows(b"waiting", 0))

    def test_a_silent_pipe_is_named(self):
        process = self.start(["adarep", "--db", "memory:"], subprocess.PIPE)
        self.assertTrue(self.shows(b"ADAREP is waiting for its control cards"))
        process.stdin.close()
        self.assertEqual(process.wait(PATIENCE), 0)

    def test_a_long_run_counts_along_and_erases_its_line(self):
        files = ["--dd", "EBAND=/dev/stdin,RECFM=F,LRECL=100", "--dd", "AUSBA=DUMMY"]
        process = self.start(["adacmp", *files, "COMPRESS FNDEF='1,AA,100,A'"], subprocess.PIPE)
        for _ in range(100_000):
            if self.shows(b" records", 0):
                break
            process.stdin.write(b"x" * 100 * 1024)
        self.assertRegex(self.shown, rb"\r\033\[K\d+ records")
        process.stdin.close()
        self.assertEqual(process.wait(PATIENCE), 0)
        os.write(self.terminal, b"END")
        self.assertTrue(self.shows(b"END"))
        self.assertTrue(self.shown.endswith(b"compressed" + ERASE_LINE + b"END"))


if __name__ == "__main__":
    unittest.main()
