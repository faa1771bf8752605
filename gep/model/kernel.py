"""How hot loops are compiled."""

from collections.abc import Callable
from typing import TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., object])


def kernel(function: Function) -> Function:
    """Compile on first use and cache on disk.

    Kernels are serial and release the GIL, to be run on our own threads: Numba's parallel mode
    aborts the process when two threads enter it. Sums may be reordered so that they vectorise.
    A cached kernel doesn't notice edits in other files, so it calls kernels of its own file only.
    """
    compiler = njit(cache=True, nogil=True, error_model="numpy", fastmath={"reassoc", "contract"})
    return cast(Function, compiler(function))
