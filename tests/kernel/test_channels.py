"""The kernel as a process with sockets: input, interrupts, its end, and what it must not listen to."""

import contextlib
import signal
import socket
import time
from typing import Any

import zmq
from jupyter_client.session import Session

from support import PATIENCE, KernelCase

ENDLESS = "?- writeln(started), repeat, fail."


class Conversation(KernelCase):
    def test_input_is_asked_for_line_by_line(self) -> None:
        request = self.client.execute("?- write('Term? '), read(T), read_string(input, end_of_line, _, _).")
        self.assertEqual(self.next_output(request, "stream")["content"]["text"], "Term? ")
        for line in ["f(é,", "b). left over"]:
            self.client.get_stdin_msg(timeout=PATIENCE)
            self.client.input(line)
        self.assertEqual(self.finish(request).answers, ["T = f(é, b)\nyes."])
        self.assertEqual(self.answer("?- read(T)."), "T = end_of_file\nyes.")

    def test_an_interrupt_keeps_the_database(self) -> None:
        self.cell("p(1).")
        for is_by_signal in [False, True]:
            request = self.client.execute(ENDLESS)
            self.assertEqual(self.next_output(request, "stream")["content"]["text"], "started\n")
            if is_by_signal:
                self.manager.signal_kernel(signal.SIGINT)
            else:
                self.manager.interrupt_kernel()
            self.assertEqual(self.finish(request).error, "interrupted")
            self.assertEqual(self.answer("?- p(X)."), "X = 1\nyes.")

    def test_an_interrupt_ends_a_directive_and_the_wait_for_input(self) -> None:
        for code in [ENDLESS.replace("?-", ":-"), '%%gazprea\n"started" -> std_output; loop {}', "?- nl, read(X)."]:
            request = self.client.execute(code)
            self.next_output(request, "stream")
            self.manager.interrupt_kernel()
            self.assertEqual(self.finish(request).error, "interrupted")

    def test_a_restart_empties_the_database(self) -> None:
        self.cell("p(1).")
        self.manager.restart_kernel()
        self.client.wait_for_ready(timeout=PATIENCE)
        self.assertIn("undefined procedure", self.cell("?- p(X).").error)

    def test_shutdown_stops_a_running_cell_and_flushes_its_files(self) -> None:
        request = self.client.execute('?- open("log", write, _S), write(_S, kept), nl, repeat, fail.')
        self.next_output(request, "stream")
        self.client.shutdown()
        self.assertEqual(self.client.get_control_msg(timeout=PATIENCE)["content"], {"status": "ok", "restart": False})
        deadline = time.monotonic() + PATIENCE
        while self.manager.is_alive() and time.monotonic() < deadline:
            time.sleep(0.05)
        self.assertFalse(self.manager.is_alive())
        self.assertEqual((self.folder / "log").read_text(), "kept")


class ConversationByFiles(Conversation):
    transport = "ipc"


class Sockets(KernelCase):
    def connect(self, kind: int, port: int) -> zmq.Socket[bytes]:
        connection: zmq.Socket[bytes] = self.enterContext(zmq.Context.instance().socket(kind))
        connection.linger, connection.rcvtimeo = 0, PATIENCE * 1000
        connection.connect(f"tcp://127.0.0.1:{port}")
        return connection

    def test_the_heart_beats_while_a_cell_runs(self) -> None:
        self.next_output(self.client.execute(ENDLESS), "stream")
        heartbeat = self.connect(zmq.REQ, self.manager.hb_port)
        heartbeat.send(b"ping")
        self.assertEqual(heartbeat.recv(), b"ping")

    def test_it_listens_only_at_the_address_in_the_file(self) -> None:
        for port in self.manager.ports:
            socket.create_connection(("127.0.0.1", port)).close()
            self.assertRaises(ConnectionRefusedError, socket.create_connection, ("127.0.0.2", port))

    def test_what_is_wrongly_signed_or_malformed_is_dropped(self) -> None:
        session, stranger = Session(key=self.manager.session.key), Session(key=b"another key")

        def signed(signer: Session, content: dict[str, Any]) -> list[bytes]:
            return list(signer.serialize(signer.msg("execute_request", content)))

        def with_signature(parts: list[bytes]) -> list[bytes]:
            return [delimiter, session.sign(parts), *parts]

        intrusion = {"code": "?- assert(intruded)."}
        delimiter, signature, *parts = signed(session, intrusion)
        shell = self.connect(zmq.DEALER, self.manager.shell_port)
        for frames in [
            signed(stranger, intrusion),
            signed(session, {"code": 7}),
            [delimiter, b"", *parts],
            [delimiter, signature[:-1], *parts],
            [delimiter, signature, *parts[:3], parts[3] + b" "],
            [delimiter, signature, *parts[:3]],
            [signature, *parts],
            [b""],
            with_signature([b"{", *parts[1:]]),
            with_signature([b"{}", *parts[1:]]),
            with_signature([*parts[:3], b"[" * 100000]),
            with_signature([*parts[:3], b"\xff"]),
        ]:
            shell.send_multipart(frames)
        session.send(shell, "kernel_info_request", {})
        self.assertIn(b"kernel_info_reply", shell.recv_multipart()[2])
        self.assertIn("undefined procedure", self.cell("?- intruded.").error)

    def test_a_connection_that_breaks_the_wire_protocol_is_closed(self) -> None:
        greeting = b"\xff\0\0\0\0\0\0\0\0\x7f\x03\0NULL".ljust(64, b"\0")
        ready = greeting + b"\x04\x06\x05READY"
        too_long = b"\x02" + (1 << 60).to_bytes(8)
        for port in self.manager.ports:
            for sent in [b"x" * 64, greeting + too_long, ready + too_long, ready + b"\x01\0" * 2000]:
                with socket.create_connection(("127.0.0.1", port), PATIENCE) as connection:
                    connection.sendall(sent)
                    with contextlib.suppress(ConnectionResetError):
                        while connection.recv(4096):
                            pass
        self.assertEqual(self.answer("?- true."), "yes.")
