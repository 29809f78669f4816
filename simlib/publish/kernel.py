"""Running a notebook in a kernel of its own, which never outlives the run."""

from __future__ import annotations

import asyncio
import atexit
import os
import tempfile
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from threading import Event
from typing import Any

from simlib.core.errors import InputError
from simlib.core.language import LANGUAGES, _
from simlib.course import folders

CELL_SECONDS = 600
_POLL_SECONDS = 0.1


def run_notebook(notebook: Any, path: Path) -> None:
    """Give ``notebook`` fresh outputs, with this Python. Its file is left as it is."""
    from nbclient import NotebookClient

    ours = path.parent.resolve() in map(folders.packaged_folder, LANGUAGES)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as empty:
        client = NotebookClient(
            notebook,
            km=_kernel_manager(),
            resources={"metadata": {"path": empty if ours else str(path.parent)}},
            timeout=CELL_SECONDS,
            allow_errors=True,  # They are reported, with their cell, when the outputs are read.
            store_widget_state=False,
            coalesce_streams=True,
            extra_arguments=["--log-level=ERROR"],
        )
        try:
            _execute_aside(client)
        except (RuntimeError, OSError) as error:
            message = _("{path} could not be run to its end: {reason}")
            raise InputError(message.format(path=path, reason=error)) from error


def _kernel_manager() -> Any:
    """A manager of this Python's kernel, whose traffic is encrypted where Jupyter can do that."""
    import zmq
    from jupyter_client.kernelspec import KernelSpecManager
    from jupyter_client.manager import AsyncKernelManager

    specs = KernelSpecManager(kernel_dirs=[])
    manager = AsyncKernelManager(kernel_name="python3", kernel_spec_manager=specs)
    if manager.has_trait("transport_encryption") and zmq.has("curve"):
        manager.transport_encryption = "auto"
    return manager


def _execute_aside(client: Any) -> None:
    """Run in another thread: in the main one, nbclient would take Ctrl+C for a dead kernel."""
    stop = Event()

    def work() -> None:
        with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:  # As ZeroMQ needs.
            runner.run(_execute(client, stop))

    with ThreadPoolExecutor(1) as pool:
        try:
            running = pool.submit(work)
            while not running.done():  # On Windows, a wait without a timeout ignores Ctrl+C.
                wait([running], _POLL_SECONDS)
        finally:
            stop.set()
    running.result()


async def _execute(client: Any, stop: Event) -> None:
    manager = client.km
    environment = os.environ | {"SIMLIB_NO_PROGRESS": "1"}
    task = asyncio.create_task(client.async_execute(env=environment, cleanup_kc=True))
    while not task.done() and not stop.is_set():
        await asyncio.wait([task], timeout=_POLL_SECONDS)
    client.shutdown_kernel = "immediate"
    task.cancel()
    try:
        await task
    finally:  # nbclient does not clean up after a kernel that was still starting.
        atexit.unregister(client._cleanup_kernel)
        if manager.has_kernel:
            await manager.shutdown_kernel(now=True)
