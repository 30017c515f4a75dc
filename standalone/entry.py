"""Where the standalone game starts, and each of its second processes."""

import sys

from orbital_defense.processes import run_if_second

if __name__ == "__main__":
    if len(sys.argv) > 1:  # the window alone does not wait for this import
        import multiprocessing

        multiprocessing.freeze_support()
    run_if_second()

    from orbital_defense.cli import main

    main()
