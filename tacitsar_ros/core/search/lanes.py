"""Eight samples side by side in one vector, for kernels.

Numba does not vectorise so short a loop by itself. LLVM maps these operations onto whatever the
processor has: AVX-512, AVX2 or NEON.
"""

import operator
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, overload, register_model

from tacitsar_ros.core.arrays import Floats

LANES = 8
ALL_LANES = 2**LANES - 1

# SplitMix64 (Steele, Lea and Flood, 2014), used as a hash of a counter.
STRIDE = 0x9E3779B97F4A7C15
MIXERS = ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB))

_REALS = ir.VectorType(ir.DoubleType(), LANES)
_WORDS = ir.VectorType(ir.IntType(64), LANES)


class _LanesType(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_LANES = _LanesType()


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _REALS)


def rows(buffer: Floats, count: int) -> Floats:
    """View `count` rows of lanes in a buffer one row longer, each on its own cache line."""
    skip = -buffer.ctypes.data % 64 // 8
    return buffer[skip : skip + count * LANES].reshape(count, LANES)


def new_rows(count: int) -> Floats:
    """Allocate `count` rows of lanes, uninitialised."""
    return rows(np.empty((count + 1) * LANES), count)


def _repeat(builder: Any, scalar: Any, vector_type: Any) -> Any:
    first = builder.insert_element(vector_type(ir.Undefined), scalar, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


def _vectors(context: Any, builder: Any, signature: Any, values: Any) -> list[Any]:
    """Let a plain number stand for the same number in every lane."""
    return [
        value
        if kind == _LANES
        else _repeat(builder, context.cast(builder, value, kind, types.float64), _REALS)
        for kind, value in zip(signature.args, values, strict=True)
    ]


def _row(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    row = context.cast(builder, values[1], signature.args[1], types.intp)
    return builder.bitcast(
        builder.gep(data, [builder.mul(row, row.type(LANES))]), _REALS.as_pointer()
    )


@intrinsic
def load(_: Any, array: Any, row: Any) -> Any:
    """Read one row."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_row(context, builder, signature, values), align=8)

    return _LANES(array, row), build


@intrinsic
def store(_: Any, array: Any, row: Any, value: Any) -> Any:
    """Write one row."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.store(values[2], _row(context, builder, signature, values), align=8)

    return types.void(array, row, _LANES), build


def _operation(emit: Any, result: Any = _LANES) -> Any:
    @intrinsic
    def apply(_: Any, left: Any, right: Any) -> Any:
        def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            return emit(builder, *_vectors(context, builder, signature, values))

        return result(left, right), build

    return apply


def _overload(symbol: Any, instruction: str) -> None:
    apply = _operation(lambda builder, a, b: getattr(builder, instruction)(a, b))
    overload(symbol, strict=False)(
        lambda a, b: (lambda a, b: apply(a, b)) if _LANES in (a, b) else None
    )


_overload(operator.add, "fadd")
_overload(operator.sub, "fsub")
_overload(operator.mul, "fmul")
_overload(operator.truediv, "fdiv")

least = _operation(lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b))
most = _operation(lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b))
# One bit a lane, set where a < b.
below = _operation(
    lambda builder, a, b: builder.bitcast(builder.fcmp_ordered("<", a, b), ir.IntType(LANES)),
    types.uint8,
)


@intrinsic
def uniforms(_: Any, key: Any, counter: Any) -> Any:
    """Draw a number in [0, 1) for each lane that depends on the key, counter and lane alone."""

    def build(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        word = ir.IntType(64)
        base = builder.add(values[0], builder.mul(values[1], word(STRIDE * LANES % 2**64)))
        lanes = _WORDS([STRIDE * lane % 2**64 for lane in range(LANES)])
        state = builder.add(_repeat(builder, base, _WORDS), lanes)
        for shift, multiplier in MIXERS:
            state = builder.xor(state, builder.lshr(state, _WORDS([shift] * LANES)))
            state = builder.mul(state, _WORDS([multiplier] * LANES))
        mantissa = builder.lshr(state, _WORDS([12] * LANES))
        one_to_two = builder.or_(mantissa, _WORDS([0x3FF << 52] * LANES))
        return builder.fsub(builder.bitcast(one_to_two, _REALS), _REALS([1.0] * LANES))

    return _LANES(types.int64, types.int64), build


@intrinsic
def prefetch(_: Any, array: Any, row: Any) -> Any:
    """Begin to fetch a row that will soon be read."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pointer, word = ir.IntType(8).as_pointer(), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [pointer, word, word, word])
        function = builder.module.declare_intrinsic("llvm.prefetch", [pointer], kind)
        address = builder.bitcast(_row(context, builder, signature, values), pointer)
        builder.call(function, [address, word(0), word(3), word(1)])

    return types.void(array, row), build


@intrinsic
def gather(_: Any, array: Any, base: Any, offsets: Any) -> Any:
    """Read `array[base + offset]` for each of eight offsets."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data, steps = (
            context.make_array(signature.args[at])(context, builder, values[at]).data
            for at in (0, 2)
        )
        data, found = builder.gep(data, [values[1]]), _REALS(ir.Undefined)
        for lane in map(ir.IntType(32), range(LANES)):
            value = builder.load(builder.gep(data, [builder.load(builder.gep(steps, [lane]))]))
            found = builder.insert_element(found, value, lane)
        return found

    return _LANES(array, types.int64, offsets), build


@intrinsic
def lane_of(_: Any, value: Any, lane: Any) -> Any:
    """One of the eight numbers."""
    return types.float64(
        _LANES, types.int64
    ), lambda _c, builder, _s, values: builder.extract_element(*values)
