"""The `kernel` decorator, and a stopwatch on compilation so that runs can leave it out of their time."""

import time
from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import types
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher

from taktline.solver.jit.cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {
    "nopython": True,
    "nogil": True,
    "_nrt": False,  # No reference counts, and so no allocation.
    "no_cfunc_wrapper": True,
    "error_model": "numpy",
    "fastmath": {"nnan", "ninf", "nsz", "reassoc"},  # Lets sums and maxima vectorise. Sums of whole ticks stay exact.
}


class _Compilation:
    """Changed only under numba's compiler lock; read from any thread."""

    def __init__(self) -> None:
        self.from_source = False
        self._depth = 0
        self._watch: tuple[float, float | None] = (0.0, None)

    def __enter__(self) -> None:
        if self._depth == 0:
            self._watch = (self._watch[0], time.monotonic())
        self._depth += 1

    def __exit__(self, *_: object) -> None:
        self._depth -= 1
        if self._depth == 0:
            self._watch = (self.seconds(), None)
            self.from_source = False

    def missed(self) -> None:
        self.from_source = True

    def seconds(self) -> float:
        """The time that this process has spent compiling kernels or loading them."""
        total, since = self._watch
        return total if since is None else total + time.monotonic() - since


compilation = _Compilation()


class _Kernel(CPUDispatcher):
    def get_call_template(self, args: tuple[Any, ...], kws: dict[str, Any]) -> Any:
        # numba would compile a function once more for each constant that it is called with.
        return super().get_call_template(tuple(map(types.unliteral, args)), kws)

    def compile(self, signature: Any) -> Any:
        with global_compiler_lock, compilation:
            return super().compile(signature)


def kernel(function: Function) -> Function:
    """Compile a function on its first call. It runs without the GIL.

    It cannot allocate or return arrays, or copy one slice to another; and numba fails to type `:=`.
    """
    dispatcher = _Kernel(function, targetoptions=dict(_OPTIONS))
    dispatcher._cache = KernelCache(function, compilation.missed)
    return cast(Function, dispatcher)
