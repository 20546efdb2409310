import sys
from pathlib import Path

# `python -m` looks in the working folder first, where the user's calc.py would hide our calc.
if Path(sys.path[0]) == Path.cwd() != Path(__file__).parents[1]:
    del sys.path[0]

from gearwright.cli import main

main()
