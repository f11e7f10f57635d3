"""The `compliance` command."""

import atexit
import ctypes
import gc
import os
import sys
import traceback

from compliance.cli import streams
from compliance.errors import InputError

BAD_INPUT = 2
M_TRIM_THRESHOLD, M_MMAP_THRESHOLD = -1, -3


def main() -> None:
    _set_up_process()
    from compliance.cli.app import build

    try:
        build(sys.argv[1:])(prog_name="compliance")
    except InputError as error:
        for problem in error.problems:
            streams.complain(f"error: {problem}")
        sys.exit(BAD_INPUT)
    except MemoryError:
        streams.complain("error: the memory ran out; split the model, or use --jobs 1")
        sys.exit(BAD_INPUT)
    except Exception:
        # Python's own status would be 1, which here means that a check failed.
        streams.complain(traceback.format_exc())
        streams.complain("error: this is a fault of the program, and there is no verdict; please report it")
        sys.exit(BAD_INPUT)


def _set_up_process() -> None:
    # Nearly every object lives to the end, so sweeping for cycles, then and before, is mostly wasted.
    gc.set_threshold(200_000, 50, 50)
    atexit.register(gc.freeze)
    _keep_freed_memory()
    # No matrix here is large enough to repay starting BLAS's threads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Or pydantic would search every installed package for plugins of its own.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    streams.set_up()


def _keep_freed_memory() -> None:
    """glibc would hand each large array back to the system, and fetch the next one page by page."""
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(M_MMAP_THRESHOLD, 32 << 20)
        mallopt(M_TRIM_THRESHOLD, 1 << 30)
