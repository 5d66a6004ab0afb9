"""The functions on scalars inside numba's compiled loops. Only numba imports this, through its entry point."""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import binding, ir
from numba.core import cgutils, types
from numba.extending import intrinsic, overload
from numba.np.numpy_support import as_dtype, from_dtype

from . import _core, _functions, special

OF_Z = ("w", "erf", "erfc", "erfcx", "erfi", "dawson", "plasma_z", "plasma_z_prime")


def _symbol(name: str, result: np.dtype[Any]) -> str:
    """Cached code finds a function by its symbol, so that must not change from one process to the next."""
    return f"faddeyeva_python_{name}_{result.name}"


def _compiled(name: str, function: Callable[..., Any], *arguments: Any) -> Any:
    """What calls the library for arguments of these types, given as a tuple. It is None if they are not numbers."""
    if not all(isinstance(argument, types.Number | types.Boolean) for argument in arguments):
        return None
    try:
        # The ordinary call decides the precision, and whether the argument is taken as complex.
        dtype = function(*(np.ones(1, as_dtype(argument)) for argument in arguments)).dtype
    except TypeError:
        return None
    result, part = from_dtype(dtype), from_dtype(np.finfo(dtype).dtype)

    def generate(context: Any, builder: Any, signature: Any, packed: Any) -> Any:
        given = zip(cgutils.unpack_tuple(builder, packed[0]), signature.args[0], strict=True)
        values = [context.cast(builder, value, own, result) for value, own in given]
        if dtype.kind == "c":
            z = context.make_complex(builder, result, values[0])
            values = [z.real, z.imag, z.imag]
        real = context.get_value_type(part)
        out = cgutils.alloca_once(builder, ir.LiteralStructType([real, real]))
        scalar = ir.FunctionType(ir.VoidType(), [real, real, real, out.type])
        builder.call(
            cgutils.get_or_insert_function(builder.module, scalar, _symbol(name, dtype)), [*(3 * values)[:3], out]
        )
        return builder.load(out) if dtype.kind == "c" else builder.extract_value(builder.load(out), 0)

    return intrinsic(lambda _, packed: (result(packed), generate))


def _register(name: str, function: Callable[..., Any]) -> None:
    for dtype in map(np.dtype, "fdFD"):
        if address := _core.scalar_address(name, dtype.char in "fF", dtype.kind == "c"):
            binding.add_symbol(_symbol(name, dtype), address)

    def of_z(z: Any) -> Any:
        call = _compiled(name, function, z)
        return call and (lambda z: call((z,)))

    def of_line(offset: Any, doppler_hwhm: Any, lorentz_hwhm: Any) -> Any:
        call = _compiled(name, function, offset, doppler_hwhm, lorentz_hwhm)
        return call and (lambda offset, doppler_hwhm, lorentz_hwhm: call((offset, doppler_hwhm, lorentz_hwhm)))

    overload(function, strict=False)(of_line if name.endswith("profile") else of_z)


def register() -> None:
    for name in (*OF_Z, "profile"):
        _register(name, getattr(_functions, name))
    for name in special.__all__:
        _register(name, getattr(special, name))
