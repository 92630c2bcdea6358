"""Loads the compiled loops with llvmlite alone, which starts several times faster than numba."""

from __future__ import annotations

import ctypes
import os
from collections.abc import Callable
from typing import Any

from fdsl.base.diagnostics import Stopped
from fdsl.engine import code_cache

_SCALARS = {"int": ctypes.c_int64, "float": ctypes.c_double, "None": None}
_ITEM_BYTES = {"Ints": 4, "Longs": 8, "Bytes": 1, "Floats": 8}


def load_or_compile() -> MachineCode | None:
    if os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0"):
        return None
    path = code_cache.cache_file()
    try:
        code = code_cache.read(path)
        if not code:
            from fdsl.engine.compiler import compile_loops

            code = compile_loops()
            code_cache.write(path, code)
        return MachineCode(code)
    except (Stopped, MemoryError):
        raise
    except Exception:  # numba fails in many ways where it is missing, mismatched or forbidden
        return None


def symbol(loop: Callable[..., Any]) -> str:
    return f"{loop.__module__}.{loop.__name__}".replace(".", "_")


def target_machine() -> Any:
    """It names no processor, so a cache that several machines share suits them all."""
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    relocation = {"x86": "static", "ppc": "pic"}.get(target.name[:3], "default")
    return target.create_target_machine(opt=3, reloc=relocation, codemodel="jitdefault", jit=True)


class MachineCode:
    def __init__(self, code: bytes) -> None:
        import llvmlite.binding as llvm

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
