"""A thin wrapper around Numba, which turns a kernel into object code that needs no Numba to run.

Importing Numba and loading from its own cache take longer than most small problems do.
"""

import os
import pickle
import sys
from collections.abc import Callable, Iterator
from inspect import isfunction
from typing import Any, cast

import numba
import numpy as np
from numba.extending import register_jitable

from capcenter.search.demand.kernels.linking import ENTRY, Layout, host, llvm

untyped: Any = numba
# The caller owns every array, so there are no references to count.
_NO_COUNTING = (
    "define void @NRT_incref(i8* %m) { ret void } define void @NRT_decref(i8* %m) { ret void }"
)


def in_this_process(kernel: Callable[..., int]) -> Callable[..., int]:
    _register_helpers(kernel)
    return cast("Callable[..., int]", untyped.njit(error_model="numpy")(kernel))


def _register_helpers(kernel: Callable[..., int]) -> None:
    """The kernel's helpers must be in its own file, whose text names the code on disk."""
    for helper in vars(sys.modules[kernel.__module__]).values():
        if isfunction(helper) and helper.__module__ == kernel.__module__:
            cast(Any, register_jitable)(error_model="numpy")(helper)


def object_code(kernel: Callable[..., int], layouts: tuple[Layout, ...]) -> bytes:
    _register_helpers(kernel)
    types: list[object] = []
    names: dict[str, Any] = {"kernel": kernel, "carray": untyped.carray, "np": np}
    arguments = ", ".join(_expressions(layouts, types, names))
    words = ", ".join(f"word{i}" for i in range(len(types)))
    exec(f"def entry({words}): return kernel({arguments})", names)
    entry = untyped.cfunc(untyped.int64(*types), error_model="numpy")(names["entry"])
    return _standing_alone(llvm.parse_assembly(entry.inspect_llvm()), entry.native_name)


def _expressions(
    layouts: tuple[Layout, ...], types: list[object], names: dict[str, Any]
) -> Iterator[str]:
    """Source that rebuilds each argument from the words of `linking.words`, adding their types."""
    for kind, detail in layouts:
        first = len(types)
        if isinstance(detail, tuple):
            names[kind.__name__] = kind
            yield f"{kind.__name__}({', '.join(_expressions(detail, types, names))})"
        elif kind is int:
            types.append(untyped.int64)
            yield f"word{first}"
        else:
            types += [untyped.types.voidptr] + [untyped.intp] * detail
            shape = "".join(f"word{first + 1 + axis}, " for axis in range(detail))
            names[f"type{first}"] = kind
            yield f"carray(word{first}, ({shape}), type{first})"


def _standing_alone(module: Any, entry: str) -> bytes:
    """Hide all but the entry. The optimiser then drops the reports of errors that cannot occur."""
    module.link_in(llvm.parse_assembly(_NO_COUNTING))
    for value in (*module.functions, *module.global_variables):
        if not value.is_declaration and value.name != entry:
            value.linkage = "internal"
    module.get_function(entry).name = ENTRY
    machine = host()
    builder = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=2))
    builder.getModulePassManager().run(module, builder)
    for value in (*module.functions, *module.global_variables):
        if value.is_declaration and not value.name.startswith("llvm."):
            raise RuntimeError(f"the kernel needs {value.name}, which only Numba can link")
    return bytes(machine.emit_object(module))


def serve_parent() -> None:
    sys.stdout.buffer.write(object_code(*pickle.load(sys.stdin.buffer)))
    sys.stdout.buffer.flush()
    os._exit(0)
