"""Loads the compiled loops with llvmlite alone, which starts several times faster than numba."""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from typing import Any

import llvmlite.binding as llvm

from fdsl.engine.native.target import symbol, target_machine

_SCALARS = {"int": ctypes.c_int64, "float": ctypes.c_double, "None": None}
_ITEM_BYTES = {"Ints": 4, "Longs": 8, "Bytes": 1, "Floats": 8}


class MachineCode:
    def __init__(self, code: bytes) -> None:
        llvm.check_jit_execution()
        empty = llvm.parse_assembly("")
        empty.triple = llvm.get_process_triple()
        self._engine = llvm.create_mcjit_compiler(empty, target_machine())
        self._code = code  # LLVM reads it in place
        self._engine.add_object_file(llvm.ObjectFileRef.from_data(code))
        self._engine.finalize_object()
        self._functions: dict[Callable[..., Any], _Function] = {}

    def function(self, loop: Callable[..., Any]) -> _Function:
        if loop not in self._functions:
            address = self._engine.get_function_address(symbol(loop))
            self._functions[loop] = _Function(address, list(loop.__annotations__.values()))
        return self._functions[loop]


class _Function:
    """Takes the same arguments as the loop that it was compiled from."""

    def __init__(self, address: int, annotations: list[str]) -> None:
        if not address:
            raise LookupError("the loop was not compiled")
        *arguments, result = (_SCALARS.get(name, ctypes.c_void_p) for name in annotations)
        self._call = ctypes.CFUNCTYPE(result, *arguments)(address)  # type: ignore[arg-type]
        self._item_bytes = [_ITEM_BYTES.get(name) for name in annotations[:-1]]

    def __call__(self, *arguments: Any) -> Any:
        pairs = zip(arguments, self._item_bytes, strict=True)
        return self._call(*[_address(each, size) if size else each for each, size in pairs])


def _address(buffer: Any, item_bytes: int) -> int:
    view = memoryview(buffer)
    if view.itemsize != item_bytes:
        raise TypeError(f"the loop takes items of {item_bytes} bytes")
    return ctypes.addressof(ctypes.c_char.from_buffer(view)) if view.nbytes else 0
