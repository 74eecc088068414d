"""The two things that kernels are written with: the `kernel` decorator and `Struct`."""

from taktline.solver.jit.compiling import kernel
from taktline.solver.jit.struct import Flags, FlagTable, Floats, FloatTable, Ints, IntTable, Lists, Steps, Struct

__all__ = ["FlagTable", "Flags", "FloatTable", "Floats", "IntTable", "Ints", "Lists", "Steps", "Struct", "kernel"]
