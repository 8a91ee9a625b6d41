"""Bringing a file or a pasted table into the window, by way of a preview when it is unclear."""

from .flow import import_file, import_text

__all__ = ["import_file", "import_text"]
