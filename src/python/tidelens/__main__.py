"""The `tidelens` command."""

import os
import shutil
import signal
import sys
import sysconfig

from . import _core


def main() -> int:
    # Python would put off Ctrl-C until the command had ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # Graphics drivers print a harmless but alarming "error:" where this is unset.
    if sys.platform == "linux":
        os.environ.setdefault("XDG_RUNTIME_DIR", "/nonexistent")
    program = sys.argv[0]
    if program.endswith(".py"):
        program = shutil.which("tidelens", path=sysconfig.get_path("scripts")) or shutil.which("tidelens") or "tidelens"
    return _core.run_command(program, sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
