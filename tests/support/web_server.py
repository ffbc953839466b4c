"""A web server on loopback, whose pages a test sets."""

import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Handler(BaseHTTPRequestHandler):
    """A page is bytes, or (status, headers, bytes), or a function of the request that gives one."""

    def do_GET(self):
        self.body = self.rfile.read(int(self.headers["Content-Length"] or 0))
        self.server.seen.append(self)
        page = self.server.pages.get(self.path.split("?")[0], (404, {}, b""))
        page = page(self) if callable(page) else page
        if isinstance(page, bytes):
            tag = f'"{hash(page)}"'
            is_same = self.headers["If-None-Match"] == tag
            page = (304, {}, b"") if is_same else (200, {"ETag": tag}, page)
        status, headers, body = page
        self.send_response(status)
        for name, value in {**headers, "Content-Length": len(body)}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    do_POST = do_GET

    def log_message(self, *_):
        pass


def redirect(target, status=302, **headers):
    return status, {"Location": target, **headers}, b"moved"


@contextmanager
def web_server(host="127.0.0.1", tls=None):
    with ThreadingHTTPServer((host, 0), Handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        server.pages, server.seen = {}, []
        server.handle_error = lambda *_: None
        server.url = f"http{'s' if tls else ''}://{host}:{server.server_port}"
        server.asked = lambda path: [one for one in server.seen if one.path == path]
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
