"""The command as a process of its own, whose threads and garbage are the program's to manage."""

import atexit
import gc
import os

_OBJECTS_BETWEEN_COLLECTIONS = 200_000
"""More than loading the program makes. Those all live to the end, so searching them for garbage is waste."""


def start() -> None:
    # The matrices are small, so NumPy's threads would only take time to start and then spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # spares a last search of memory that is about to be given back
    from .cli import main

    main()


if __name__ == "__main__":
    start()
