"""What ties a Python block to the flowgraph that it is connected in.

GNU Radio holds no reference to a Python block, so one connected as a temporary is freed while it
runs; it has no way to pass a block's error to the caller; and it hangs or aborts if a running
flowgraph is dropped, or Python exits. These are mended when the block is connected, on that one
flowgraph object: GNU Radio's classes stay as they are.
"""

from __future__ import annotations

import ctypes
import sys
import threading
import weakref
from types import FrameType
from typing import Any

from gnuradio import gr

# Blocks connected by some route that does not show their flowgraph are kept for good.
_unclaimed: dict[int, Any] = {}


def join_flowgraph(child: Any) -> None:
    """Make the flowgraph whose ``connect`` is calling ``child.to_basic_block`` keep ``child``."""
    frame: FrameType | None = sys._getframe(2)
    while frame is not None and frame.f_globals.get("__name__") == gr.hier_block2.__module__:
        parent = frame.f_locals.get("self")
        if isinstance(parent, gr.hier_block2):
            if parent is not child:
                _adopt(parent, child)
            return
        frame = frame.f_back
    if "_imdd_parent" not in vars(child):
        _unclaimed[id(child)] = child


def _adopt(parent: Any, child: Any) -> None:
    if "_imdd_children" not in vars(parent):
        parent._imdd_children = {}
        # Weak references throughout: a cycle would hold the buffers until the next collection.
        if isinstance(parent, gr.top_block):
            _raise_from_wait(weakref.ref(parent))
            parent._imdd_ending = weakref.finalize(parent, _end_threads, parent._impl)
        else:
            _join_in_turn(weakref.ref(parent))
    parent._imdd_children[id(child)] = child
    child._imdd_parent = weakref.ref(parent)
    _unclaimed.pop(id(child), None)


def _end_threads(flowgraph: Any) -> None:
    """The C++ destructor would wait for them while holding Python's lock, which they need."""
    gr.top_block_stop_unlocked(flowgraph)
    gr.top_block_wait_unlocked(flowgraph)


def retire(top: Any) -> None:
    """Run no code when ``top`` is dropped. Python would discard a Ctrl-C that fell into it."""
    if ending := vars(top).get("_imdd_ending"):
        ending.detach()


def abandon(top: Any) -> None:
    """Never stop or free ``top``, in which a driver is stuck: both would wait, even at exit."""
    retire(top)
    ctypes.pythonapi.Py_IncRef(ctypes.py_object(top))


def _join_in_turn(hier: weakref.ref[Any]) -> None:
    def to_basic_block() -> Any:
        block: Any = hier()
        join_flowgraph(block)
        return block._impl.to_basic_block()

    vars(hier())["to_basic_block"] = to_basic_block


def _raise_from_wait(top: weakref.ref[Any]) -> None:
    failures: list[tuple[BaseException, threading.Thread]] = []

    def wait() -> None:
        flowgraph: Any = top()
        type(flowgraph).wait(flowgraph)
        if failures:
            for _, stopper in failures:
                stopper.join()
            error = failures[0][0]
            failures.clear()
            raise error

    vars(top()).update(wait=wait, _imdd_failures=failures)


def end_run(block: Any, error: BaseException) -> None:
    """Stop the flowgraph around ``block``, and have its ``wait`` or ``run`` raise ``error``."""
    node = block
    while node is not None and not isinstance(node, gr.top_block):
        parent = vars(node).get("_imdd_parent")
        node = parent() if parent else None
    if node is not None:
        # Stopping takes a lock that the flowgraph may hold while it waits for this very thread.
        stopper = threading.Thread(target=gr.top_block.stop, args=(node,), daemon=True)
        stopper.start()
        node._imdd_failures.append((error, stopper))
