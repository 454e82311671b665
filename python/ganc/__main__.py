"""`python -m ganc` runs the `ganc` command, also where that is not on the path."""

import os
import subprocess
import sys

from ._private import find_binary

command = [str(find_binary()), *sys.argv[1:]]
if os.name == "posix":
    os.execv(command[0], command)
sys.exit(subprocess.call(command))
