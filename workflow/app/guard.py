"""Only the page itself may talk to the server.

Another site that is open in the same browser can send requests to the loopback address, and can
give that address a name of its own (DNS rebinding). Its requests carry its origin, or that name.
"""

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from gearstiff.workflow.inputs.reading.limits import MAX_FILE_BYTES

LOOPBACK = "127.0.0.1"
MAX_UPLOAD_BYTES = 3 * MAX_FILE_BYTES  # a case with its tables
# The browser itself then refuses to load anything from elsewhere. Vue compiles its templates.
POLICY = (
    "default-src 'self' data: blob: 'unsafe-inline' 'unsafe-eval'; "
    "frame-ancestors 'none'; form-action 'none'"
)


class Guard:
    def __init__(self, app: ASGIApp, port: int) -> None:
        self.app = app
        self.hosts = {name + f":{port}" * (port != 80) for name in (LOOPBACK, "localhost")}

    def refusal(self, scope: Scope) -> tuple[str, int] | None:
        headers = Headers(scope=scope)
        if (host := headers.get("host", "").lower()) not in self.hosts:
            return "Open the address that gearstiff app printed.", 403
        is_foreign = headers.get("sec-fetch-site") in ("cross-site", "same-site")
        is_a_link = headers.get("sec-fetch-dest") == "document"
        if headers.get("origin") not in (None, f"http://{host}") or (is_foreign and not is_a_link):
            return "Requests from another site are refused.", 403
        if "transfer-encoding" in headers:
            return "A request must state its length.", 411
        if int(headers.get("content-length", 0)) > MAX_UPLOAD_BYTES:
            return f"The files are larger than the limit of {MAX_UPLOAD_BYTES >> 20} MB.", 413
        return None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message)["content-security-policy"] = POLICY
            await send(message)

        if scope["type"] == "lifespan" or not (refusal := self.refusal(scope)):
            await self.app(scope, receive, send_with_policy)
        elif scope["type"] == "websocket":
            await WebSocketClose()(scope, receive, send)
        else:
            await PlainTextResponse(*refusal)(scope, receive, send)
