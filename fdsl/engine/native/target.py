"""What compiling and loading agree on: the machine to make code for, and each loop's symbol."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import llvmlite.binding as llvm


def symbol(loop: Callable[..., Any]) -> str:
    return f"{loop.__module__}.{loop.__name__}".replace(".", "_")


def target_machine() -> Any:
    """It names no processor, so a cache that several machines share suits them all."""

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    relocation = {"x86": "static", "ppc": "pic"}.get(target.name[:3], "default")
    return target.create_target_machine(opt=3, reloc=relocation, codemodel="jitdefault", jit=True)
