"""Where the standalone game starts, and each of its second processes."""

import sys
from importlib import import_module

from orbital_defense.processes import SECOND

if __name__ == "__main__":
    if len(sys.argv) > 1:  # the window alone does not wait for this import
        import multiprocessing

        multiprocessing.freeze_support()
    if len(sys.argv) > 2 and sys.argv[1] == SECOND:
        module, function = sys.argv[2].split(":")
        del sys.argv[1:3]
        sys.exit(getattr(import_module(module), function)())

    from orbital_defense.cli import main

    main()
