"""Serves one page at `/`, to this machine's own browser and to nobody else."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from socketserver import ThreadingTCPServer
from threading import Condition, Thread

from fdsl.base.diagnostics import mistake

LOOPBACK = "127.0.0.1"
_LONGEST_WAIT_SECONDS = 20
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}


class PageServer(ThreadingTCPServer):
    """`GET /?after=EDITION` waits until the page has another edition, and answers with that."""

    daemon_threads = True
    # On Windows this would let a second program take a port that is in use.
    allow_reuse_address = os.name != "nt"

    def __init__(self, port: int) -> None:
        super().__init__((LOOPBACK, port), _Handler)
        self.port = self.server_address[1]
        self.url = f"http://{LOOPBACK}:{self.port}/"
        self._changed = Condition()
        self._edition, self._page = "", b""

    def publish(self, edition: str, page: str) -> None:
        with self._changed:
            self._edition, self._page = edition, page.encode()
            self._changed.notify_all()

    def page(self) -> bytes:
        """It waits for the first one."""
        with self._changed:
            self._changed.wait_for(lambda: self._page)
            return self._page

    def edition_after(self, known: str) -> str:
        with self._changed:
            self._changed.wait_for(lambda: self._edition not in (known, ""), _LONGEST_WAIT_SECONDS)
            return self._edition or known


@contextmanager
def serving(port: int) -> Iterator[PageServer]:
    """Port 0 is any free one."""
    try:
        server = PageServer(port)
    except OSError as fault:
        raise mistake("preview.port-unavailable", port=port) from fault
    with server:
        Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


class _Handler(BaseHTTPRequestHandler):
    server: PageServer
    timeout = 2 * _LONGEST_WAIT_SECONDS

    def do_GET(self) -> None:
        path, _, query = self.path.partition("?")
        if not self._is_own_browser():
            self._answer(HTTPStatus.FORBIDDEN)
        elif path != "/":
            self._answer(HTTPStatus.NOT_FOUND)
        elif query.startswith("after="):
            edition = self.server.edition_after(query.removeprefix("after="))
            self._answer(HTTPStatus.OK, edition.encode())
        else:
            self._answer(HTTPStatus.OK, self.server.page(), "text/html")

    do_HEAD = do_GET

    def _is_own_browser(self) -> bool:
        """Another site can reach the loopback address, by a name of its own or from its script."""
        names = (LOOPBACK, "localhost")
        hosts = [f"{name}:{self.server.port}" for name in names]
        hosts += names if self.server.port == 80 else ()
        host = ",".join(self.headers.get_all("Host", ())).lower()
        return (
            host in hosts
            and self.headers.get("Origin") in (None, f"http://{host}")
            and self.headers.get("Sec-Fetch-Site") in (None, "none", "same-origin")
        )

    def _answer(self, status: HTTPStatus, body: bytes = b"", kind: str = "text/plain") -> None:
        self.send_response(status)
        content = {"Content-Type": f"{kind}; charset=utf-8", "Content-Length": str(len(body))}
        for name, value in (_HEADERS | content).items():
            self.send_header(name, value)
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.write(body)

    def handle(self) -> None:
        with suppress(ConnectionError):  # A page that reloads drops the request it was waiting on.
            super().handle()

    def log_message(self, format: str, *args: object) -> None:
        """The terminal is for the model's messages."""
