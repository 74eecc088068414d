"""Teaches numba to read and write a `Struct`, through its extension API."""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_getattr, infer_global, signature
from numba.extending import (
    NativeValue,
    lower_builtin,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
    unbox,
)
from numba.np.arrayobj import populate_array

_WORD = ir.IntType(64)
_ROW = types.Array(types.int64, 1, "C")


class StructType(types.Type):
    """The type of a struct; `members` maps a field's name to its first word and its type."""

    def __init__(self, name: str, fields: tuple[tuple[str, int, Any], ...]) -> None:
        self.members = {field: (word, member) for field, word, member in fields}
        super().__init__(name)


class ListsType(StructType):
    """The type of `Lists`, which can also be indexed."""


register_model(StructType)(models.OpaqueModel)
register_model(ListsType)(models.OpaqueModel)


@unbox(StructType)
def _unbox(_: StructType, struct: Any, call: Any) -> Any:
    address = call.pyapi.object_getattr_string(struct, "_address")
    pointer = call.pyapi.long_as_voidptr(address)
    call.pyapi.decref(address)
    return NativeValue(pointer)


@infer_getattr
class _FieldTyping(AttributeTemplate):
    key = StructType

    def generic_resolve(self, struct: StructType, name: str) -> Any:
        return struct.members[name][1] if name in struct.members else None


@infer_global(operator.getitem)
class _RowTyping(AbstractTemplate):
    def generic(self, args: tuple[Any, ...], _: Any) -> Any:
        if isinstance(args[0], ListsType) and isinstance(args[1], types.Integer):
            return signature(_ROW, args[0], types.int64)
        return None


def _address(builder: Any, block: Any, word: int, held: Any) -> Any:
    words = builder.bitcast(block, _WORD.as_pointer())
    return builder.bitcast(builder.gep(words, [_WORD(word)], inbounds=True), held.as_pointer())


def _load_fixed(builder: Any, block: Any, word: int, held: Any) -> Any:
    """Addresses and shapes do not change during a kernel; saying so lets LLVM lift them out of loops."""
    value = builder.load(_address(builder, block, word, held))
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


def _view(context: Any, builder: Any, array_type: Any, data: Any, shape: list[Any]) -> Any:
    size = _WORD(context.get_abi_sizeof(data.type.pointee))
    strides = [builder.mul(extent, size) for extent in shape[1:]] + [size]
    array = context.make_array(array_type)(context, builder)
    populate_array(array, data=data, shape=shape, strides=strides, itemsize=size, meminfo=None)
    return array._getvalue()


@lower_getattr_generic(StructType)
def _get(context: Any, builder: Any, struct: StructType, block: Any, name: str) -> Any:
    word, member = struct.members[name]
    if isinstance(member, types.Array):
        data = _load_fixed(builder, block, word, context.get_data_type(member.dtype).as_pointer())
        shape = [_load_fixed(builder, block, word + 1 + axis, _WORD) for axis in range(member.ndim)]
        return _view(context, builder, member, data, shape)
    if isinstance(member, StructType):
        return _load_fixed(builder, block, word, block.type)
    stored = types.int64 if member == types.boolean else member
    value = builder.load(_address(builder, block, word, context.get_value_type(stored)))
    return context.cast(builder, value, stored, member)


@lower_setattr_generic(StructType)
def _set(context: Any, builder: Any, call: Any, args: tuple[Any, Any], name: str) -> None:
    word, member = call.args[0].members[name]
    if not isinstance(member, types.Number | types.Boolean):
        raise TypeError(f"a kernel cannot replace {name}, only write into it")
    stored = types.int64 if member == types.boolean else member
    value = context.cast(builder, args[1], call.args[1], stored)
    builder.store(value, _address(builder, args[0], word, value.type))


@lower_builtin(operator.getitem, ListsType, types.int64)
def _row(context: Any, builder: Any, call: Any, args: tuple[Any, Any]) -> Any:
    block, row = args
    start, items = (
        _load_fixed(builder, block, call.args[0].members[name][0], _WORD.as_pointer()) for name in ("start", "items")
    )
    first, end = (builder.load(builder.gep(start, [builder.add(row, _WORD(step))])) for step in (0, 1))
    return _view(context, builder, _ROW, builder.gep(items, [first]), [builder.sub(end, first)])
