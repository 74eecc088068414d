"""Groups of arrays and numbers that kernels pass around as one pointer.

numba passes a NamedTuple as all of its members, seven words an array, which makes small functions slow to compile and
to call; its `structref` counts references atomically on every access, on arrays that all threads share. A `Struct`
does neither: Python owns the arrays, and a kernel sees a block of words that point to them.
"""

import hashlib
import inspect
from collections.abc import Iterable
from typing import Annotated, Any, ClassVar, Self, dataclass_transform, get_args, get_origin

import numpy as np
from numba import from_dtype, types
from numpy.typing import NDArray

from taktline.solver.jit.lowering import ListsType, StructType

Ints = Annotated[NDArray[np.int64], np.int64, 1]
Steps = Annotated[NDArray[np.int32], np.int32, 1]
Floats = Annotated[NDArray[np.float64], np.float64, 1]
Flags = Annotated[NDArray[np.bool_], np.bool_, 1]
IntTable = Annotated[NDArray[np.int64], np.int64, 2]
FloatTable = Annotated[NDArray[np.float64], np.float64, 2]
FlagTable = Annotated[NDArray[np.bool_], np.bool_, 2]

_NUMBERS = {int: types.int64, float: types.float64, bool: types.boolean}


class _Number:
    """A number lives in the block, so that Python and kernels see each other's changes."""

    def __init__(self, word: int, kind: type) -> None:
        self.word, self.kind = word, kind
        self.view = "_reals" if kind is float else "_words"

    def __get__(self, struct: "Struct", owner: type) -> Any:
        return self.kind(getattr(struct, self.view)[self.word])

    def __set__(self, struct: "Struct", value: Any) -> None:
        getattr(struct, self.view)[self.word] = value


class _Reference:
    """An array or a struct lives in the instance's dictionary; the block holds its address and shape."""

    def __init__(self, word: int, name: str, annotation: Any) -> None:
        self.word, self.name = word, name
        self.form = get_args(annotation)[1:]

    def __set__(self, struct: "Struct", value: Any) -> None:
        if self.form:
            dtype, dimensions = self.form
            value = np.ascontiguousarray(value, dtype=dtype)
            if value.ndim != dimensions:
                raise TypeError(f"{self.name} must have {dimensions} dimensions, not {value.ndim}")
            struct._words[self.word : self.word + 1 + dimensions] = (value.ctypes.data, *value.shape)
        else:
            struct._words[self.word] = value._address
        struct.__dict__[self.name] = value


@dataclass_transform(kw_only_default=True)
class Struct:
    """Fields are declared as in a dataclass: `int`, `float`, `bool`, the array types above, or another struct.

    Kernels may assign to numbers, and write into arrays. Only Python, between kernel calls, replaces an array.
    """

    _numba_type_: ClassVar[Any]
    _defaults: ClassVar[dict[str, Any]]
    _size: ClassVar[int]

    def __init_subclass__(cls, numba_type: type = StructType) -> None:
        annotations = inspect.get_annotations(cls)
        cls._defaults = {name: cls.__dict__[name] for name in annotations if name in cls.__dict__}
        fields, word = [], 0
        for name, annotation in annotations.items():
            number = annotation in (int, float, bool)
            setattr(cls, name, _Number(word, annotation) if number else _Reference(word, name, annotation))
            member = _NUMBERS[annotation] if number else _member_type(annotation)
            fields.append((name, word, member))
            word += 1 + getattr(member, "ndim", 0)
        cls._size = word
        layout = hashlib.sha256(repr(fields).encode()).hexdigest()[:8]
        cls._numba_type_ = numba_type(f"{cls.__name__}_{layout}", tuple(fields))

    def __init__(self, **fields: Any) -> None:
        fields = self._defaults | fields
        if wrong := fields.keys() ^ self._numba_type_.members.keys():
            raise TypeError(f"{type(self).__name__} lacks or does not know {sorted(wrong)}")
        self._words = np.zeros(self._size, dtype=np.int64)
        self._reals = self._words.view(np.float64)
        self._address = self._words.ctypes.data
        for name, value in fields.items():
            setattr(self, name, value)

    def replace(self, **changes: Any) -> Self:
        """A struct that shares this one's arrays, apart from the fields given."""
        return type(self)(**{name: getattr(self, name) for name in self._numba_type_.members} | changes)


def _member_type(annotation: Any) -> Any:
    if get_origin(annotation) is Annotated:
        _, dtype, dimensions = get_args(annotation)
        return types.Array(from_dtype(np.dtype(dtype)), dimensions, "C")
    return annotation._numba_type_


class Lists(Struct, numba_type=ListsType):
    """A list of integers for each row; `lists[row]` is a view of it, in kernels too."""

    start: Ints
    items: Ints

    def __getitem__(self, row: int) -> Ints:
        return self.items[self.start[row] : self.start[row + 1]]

    @classmethod
    def of(cls, rows: Iterable[Iterable[int]]) -> "Lists":
        """From Python lists."""
        lists = [list(row) for row in rows]
        return cls(start=np.cumsum([0, *map(len, lists)]), items=np.array([item for row in lists for item in row]))

    @classmethod
    def grouped(cls, count: int, rows: Ints, items: Ints) -> "Lists":
        """From the row of each item."""
        order = np.argsort(rows, kind="stable")
        return cls(start=np.searchsorted(rows[order], np.arange(count + 1)), items=items[order])

    def rows(self) -> Ints:
        """The row of each item."""
        return np.repeat(np.arange(len(self.start) - 1), np.diff(self.start))
