"""The larger and the smaller of two floats, for loops over variants: with numba's `max` they do not vectorise."""

from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.extending import intrinsic


def _instruction(name: str) -> Callable[[float, float], float]:
    def lower(_: Any, builder: Any, __: Any, pair: tuple[Any, Any]) -> Any:
        kind = pair[0].type
        function = builder.module.declare_intrinsic(name, [kind], ir.FunctionType(kind, [kind, kind]))
        return builder.call(function, pair, fastmath=("nnan", "ninf", "nsz"))

    def typed(_: Any, one: Any, other: Any) -> Any:
        return types.float64(types.float64, types.float64), lower

    return cast(Callable[[float, float], float], intrinsic(typed))


larger = _instruction("llvm.maxnum")
smaller = _instruction("llvm.minnum")
