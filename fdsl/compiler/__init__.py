"""From files to a sound model: load, resolve, lower and evaluate."""

from fdsl.compiler.pipeline import compile_files, sound, vary

__all__ = ["compile_files", "sound", "vary"]
