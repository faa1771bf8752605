"""How hot loops are compiled."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., object])


def kernel(function: Function) -> Function:
    """Compile on first use and cache on disk if any folder for that can be written.

    Kernels are serial and release the GIL, to be run on our own threads: Numba's parallel mode
    aborts the process when two threads enter it. Sums may be reordered so that they vectorise.
    A cached kernel doesn't notice edits in other files, so it calls kernels of its own file only.
    """
    compiler = partial(njit, nogil=True, error_model="numpy", fastmath={"reassoc", "contract"})
    try:
        return cast(Function, compiler(cache=True)(function))
    except RuntimeError:  # how Numba says that it found no such folder
        return cast(Function, compiler(cache=False)(function))
