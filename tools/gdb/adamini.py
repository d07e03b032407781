"""adamini's printers and commands for gdb. Load them with: source .../adamini.py"""

import sys
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parent))

from adamini_gdb import commands, printers  # noqa: E402

printers.register()
commands.register()
