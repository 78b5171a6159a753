"""The `oblik` command."""

import signal
import sys

from oblik._oblik import run_command


def main() -> int:
    # Python would only note a Ctrl-C, and act on it when the command had ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run_command(["oblik", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
