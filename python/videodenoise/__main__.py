"""The `videodenoise` command."""

import os
import signal
import subprocess
import sys

from ._errors import DenoiseError
from ._process import program


def main() -> None:
    try:
        command = [program(), *sys.argv[1:]]
    except DenoiseError as error:
        sys.exit(f"error: {error}")
    if sys.platform == "win32":
        # Windows has no exec. The program gets Ctrl-C too, and needs time to finish its file.
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(command))
    else:
        os.execv(command[0], command)


if __name__ == "__main__":
    main()
