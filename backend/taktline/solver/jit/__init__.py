"""What kernels are written with: the `kernel` decorator, `Struct`, and a few instructions."""

from numba.cpython.unsafe.numbers import trailing_zeros

from taktline.solver.jit.compiling import kernel
from taktline.solver.jit.extremes import larger, smaller
from taktline.solver.jit.struct import Flags, FlagTable, Floats, FloatTable, Ints, IntTable, Lists, Steps, Struct

__all__ = [
    "FlagTable",
    "Flags",
    "FloatTable",
    "Floats",
    "IntTable",
    "Ints",
    "Lists",
    "Steps",
    "Struct",
    "kernel",
    "larger",
    "smaller",
    "trailing_zeros",
]
