"""Compiles every public function of `loops` with numba, into one object file."""

from __future__ import annotations

from types import FunctionType, ModuleType
from typing import Any

import llvmlite.binding as llvm
import numba
from numba import types

from fdsl.base.monitor import task
from fdsl.engine.native.code_cache import LOOP_MODULES
from fdsl.engine.native.target import symbol, target_machine

_TYPES = {
    "int": types.int64,
    "float": types.float64,
    "None": types.void,
    "Ints": types.CPointer(types.int32),
    "Longs": types.CPointer(types.int64),
    "Bytes": types.CPointer(types.uint8),
    "Floats": types.CPointer(types.float64),
}
_OPTIONS = {"error_model": "numpy"}
_HELPER_OPTIONS = {"forceinline": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}


class NotSelfContained(Exception):
    """The code calls into numba's runtime, so it cannot be loaded without numba."""


def compile_loops() -> bytes:
    functions = [each for module in LOOP_MODULES for each in _entry_points(module)]
    whole = llvm.parse_assembly("")
    with task("analysis.task.compiling", len(functions)) as progress:
        for function in functions:
            whole.link_in(_compile(function))
            progress.advance()
    return bytes(target_machine().emit_object(whole))


def _entry_points(module: ModuleType) -> list[FunctionType]:
    """Copies of a module's public functions, which see compiled copies of its private ones."""
    scope = dict(vars(module))
    entry_points = []
    for name, value in vars(module).items():
        if isinstance(value, FunctionType) and value.__module__ == module.__name__:
            copy = FunctionType(value.__code__, scope, name)
            copy.__annotations__ = value.__annotations__
            if name.startswith("_"):
                scope[name] = numba.njit(copy, **_HELPER_OPTIONS, **_OPTIONS)
            else:
                entry_points.append(copy)
    return entry_points


def _signature(function: FunctionType) -> Any:
    *arguments, result = (_TYPES[name] for name in function.__annotations__.values())
    return result(*arguments)


def _compile(function: FunctionType) -> Any:
    """The function alone, under our own name, for any processor of this architecture."""
    callback = numba.cfunc(_signature(function), **_OPTIONS)(function)
    module = llvm.parse_assembly(callback.inspect_llvm())
    for value in (*module.functions, *module.global_variables):
        if value.name == callback.native_name:
            value.name = symbol(function)
        elif not value.is_declaration:
            value.linkage = "internal"
    builder = llvm.create_pass_builder(target_machine(), llvm.create_pipeline_tuning_options(2))
    builder.getModulePassManager().run(module, builder)
    for value in (*module.functions, *module.global_variables):
        if value.is_declaration and not value.name.startswith("llvm."):
            raise NotSelfContained(f"{function.__name__} needs {value.name}")
    return module
