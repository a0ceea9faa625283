"""A thin wrapper around LLVM, which makes a kernel's object code callable and keeps it on disk."""

import ctypes
import hashlib
import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

llvm: Any = import_module("llvmlite.binding")  # It has no types.
ENTRY = "capcenter_kernel"

# An integer as (int, 0), an array as its scalar type and axes, a tuple as its class and parts.
Layout: TypeAlias = tuple[type, "int | tuple[Layout, ...]"]


def layout_of(value: object) -> Layout:
    if isinstance(value, tuple):
        return type(value), tuple(map(layout_of, value))
    return (value.dtype.type, value.ndim) if isinstance(value, np.ndarray) else (int, 0)


def words(values: tuple[Any, ...]) -> Iterator[int]:
    """An array is passed as its address and its shape."""
    for value in values:
        if isinstance(value, tuple):
            yield from words(value)
        elif not isinstance(value, np.ndarray):
            yield int(value)
        elif value.flags.c_contiguous:
            yield value.ctypes.data
            yield from value.shape
        else:
            raise ValueError("a kernel takes only contiguous arrays")


def host() -> Any:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    cpu, features = _processor()
    reloc = "static" if target.name.startswith("x86") else "default"
    return target.create_target_machine(cpu, features, reloc=reloc, jit=True)


def _processor() -> tuple[str, str]:
    try:
        return llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # Not every system lists its features.
        return "", ""


class Linked:
    """Object code as a function of the kernel's own arguments."""

    def __init__(self, code: bytes, word_count: int) -> None:
        self._engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), host())
        self._engine.add_object_file(llvm.ObjectFileRef.from_data(code))
        self._engine.finalize_object()
        prototype = ctypes.CFUNCTYPE(ctypes.c_int64, *[ctypes.c_int64] * word_count)
        self._entry = prototype(self._engine.get_function_address(ENTRY))

    def __call__(self, *arguments: object) -> int:
        return int(self._entry(*words(arguments)))


class Shelf:
    """Where one kernel's code is kept. It can neither go stale nor raise."""

    def __init__(self, kernel: Callable[..., int], layouts: tuple[Layout, ...]) -> None:
        facts = layouts, llvm.llvm_version_info, llvm.get_process_triple(), _processor()
        digest, here = hashlib.sha256(repr(facts).encode()), Path(__file__)
        self._paths: list[Path] = []
        with suppress(OSError, RuntimeError):  # There may be no source files, or no home.
            for source in (kernel.__code__.co_filename, here, here.with_name("compiling.py")):
                digest.update(Path(source).read_bytes())
            name = f"{kernel.__name__}-{digest.hexdigest()[:16]}.kernel"
            if chosen := os.environ.get("NUMBA_CACHE_DIR"):
                self._paths.append(Path(chosen, name))
            else:
                self._paths.append(here.parent / "__pycache__" / name)
                caches = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
                self._paths.append(Path(caches, "capcenter", name))

    @property
    def is_writable(self) -> bool:
        for path in self._paths:
            with suppress(OSError):
                path.parent.mkdir(parents=True, exist_ok=True)
                if os.access(path.parent, os.W_OK):
                    return True
        return False

    def take(self) -> bytes | None:
        for path in self._paths:
            with suppress(OSError):
                stored = path.read_bytes()
                if stored[:32] == hashlib.sha256(stored[32:]).digest():
                    return stored[32:]
        return None

    def put(self, code: bytes) -> bool:
        """A file that two runs write at once fails its digest, and is written again later."""
        for path in self._paths:
            with suppress(OSError):
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(hashlib.sha256(code).digest() + code)
                return True
        return False
