"""Installs the kernel of the binary that $RECLIPSE names into a passing folder, and talks to it as a client does."""

import os
import re
import subprocess
import tempfile
import unittest
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from jupyter_client.manager import KernelManager

Message = dict[str, Any]

PROJECT = Path(__file__).resolve().parents[2]
RECLIPSE = Path(os.environ.get("RECLIPSE", PROJECT / "target/debug/reclipse")).resolve()
# Seconds. Nothing waits this long unless it has failed.
PATIENCE = 60

FOLDER = tempfile.TemporaryDirectory()
os.environ["JUPYTER_DATA_DIR"] = FOLDER.name
subprocess.run([RECLIPSE, "jupyter", "install"], check=True, stdout=subprocess.DEVNULL)


def without_colour(text: str) -> str:
    return re.sub("\x1b\\[[0-9;]*m", "", text)


@dataclass
class Run:
    """What a cell has put out, and the kernel's reply."""

    outputs: list[Message]
    reply: Message

    def of(self, kind: str) -> list[Message]:
        return [output["content"] for output in self.outputs if output["msg_type"] == kind]

    def stream(self, name: str) -> str:
        return without_colour("".join(it["text"] for it in self.of("stream") if it["name"] == name))

    @property
    def answers(self) -> list[str]:
        return [result["data"]["text/plain"] for result in self.of("execute_result")]

    @property
    def displays(self) -> list[Message]:
        return [display["data"] for display in self.of("display_data")]

    @property
    def error(self) -> str:
        return without_colour("\n".join(line for error in self.of("error") for line in error["traceback"]))


class KernelCase(unittest.TestCase):
    """Each test has a kernel of its own, in an empty folder."""

    transport = "tcp"

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        address = "127.0.0.1" if self.transport == "tcp" else str(self.folder / "socket")
        self.manager = KernelManager(kernel_name="reclipse", transport=self.transport, ip=address)
        self.manager.start_kernel(cwd=str(self.folder))
        self.addCleanup(self.manager.shutdown_kernel, now=True)
        self.client = self.manager.blocking_client()
        self.client.start_channels()
        self.addCleanup(self.client.stop_channels)
        self.client.wait_for_ready(timeout=PATIENCE)

    def reply_to(self, request: str) -> Message:
        while (reply := self.client.get_shell_msg(timeout=PATIENCE))["parent_header"]["msg_id"] != request:
            pass
        return dict(reply["content"])

    def next_output(self, request: str, kind: str | None = None) -> Message:
        while True:
            output: Message = self.client.get_iopub_msg(timeout=PATIENCE)
            if output["parent_header"]["msg_id"] == request and kind in (None, output["msg_type"]):
                return output

    def finish(self, request: str) -> Run:
        outputs = []
        while (output := self.next_output(request))["content"].get("execution_state") != "idle":
            outputs.append(output)
        return Run(outputs, self.reply_to(request))

    def cell(self, code: str) -> Run:
        return self.finish(self.client.execute(code, allow_stdin=False))

    def answer(self, code: str) -> str:
        """Of a cell with one query, which must get no message."""
        run = self.cell(code)
        self.assertEqual((run.error, run.stream("stderr")), ("", ""))
        [answer] = run.answers
        return answer
