"""GNU Radio Companion with this package's blocks: starting it, and the shipped flowgraphs."""

from .canvas import on_canvas
from .examples import copy_example, example_flowgraphs
from .launch import compile_flowgraph, open_companion, run_flowgraph_file

__all__ = [
    "compile_flowgraph",
    "copy_example",
    "example_flowgraphs",
    "on_canvas",
    "open_companion",
    "run_flowgraph_file",
]
