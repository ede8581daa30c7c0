"""`filingkit serve`."""

import contextlib
import mimetypes
import socket
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from filingkit.building.garbage import only_new_garbage
from filingkit.building.preview import LiveSite
from filingkit.findings import FilingkitError, UsageError
from filingkit.incremental.cache import Cache
from filingkit.incremental.work import Work
from filingkit.workspace.files import is_clutter, suffix
from filingkit.workspace.lookup import StrPath, cache_folder, root_of

_LOOPBACK = "127.0.0.1"
_QUIET_MS = 10
"""How long no file must change before a save counts as finished."""
_LONGEST_WAIT = 1
"""Seconds. The server cannot stop while a browser is waiting for news."""


def serve(workspace: StrPath | None = None, *, port: int = 8000, ready: Callable[[str], None] | None = None) -> None:
    """Shows the site, drafts included, to this computer alone, until interrupted. `ready` is told its address."""
    import uvicorn
    import watchfiles

    root = root_of(workspace)
    with Work(Cache(cache_folder(root))) as work:
        live = LiveSite(root, work)
    stop = threading.Event()
    try:
        listener = socket.create_server((_LOOPBACK, port))
    except (OSError, OverflowError) as error:
        raise UsageError(f"cannot listen on port {port} ({error}); choose another with --port") from None

    def is_source(_: object, path: str) -> bool:
        parts = Path(path).relative_to(root).parts
        return bool(parts) and not any(map(is_clutter, parts)) and parts[0] != "output"

    def watch() -> None:
        for _ in watchfiles.watch(root, watch_filter=is_source, stop_event=stop, debounce=200, step=_QUIET_MS):
            with contextlib.suppress(OSError):
                live.reload()

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        with contextlib.suppress(KeyboardInterrupt), only_new_garbage():
            if ready:
                ready(f"http://{_LOOPBACK}:{listener.getsockname()[1]}/")
            uvicorn.Server(uvicorn.Config(_application(live), log_level="error")).run([listener])
    finally:
        stop.set()
        watcher.join()
        listener.close()


def _application(live: LiveSite) -> Any:
    import asyncio

    from starlette.applications import Starlette
    from starlette.middleware import Middleware
    from starlette.middleware.trustedhost import TrustedHostMiddleware
    from starlette.requests import Request
    from starlette.responses import JSONResponse, Response
    from starlette.routing import Route

    headers = {
        "Cache-Control": "no-store",
        "X-Content-Type-Options": "nosniff",
        "Cross-Origin-Resource-Policy": "same-origin",
    }

    async def state(request: Request) -> Response:
        """Asked for what is new `since` a save, it answers as soon as there is another."""
        deadline = time.monotonic() + _LONGEST_WAIT
        while live.state["saves"] == request.query_params.get("since") and time.monotonic() < deadline:
            await asyncio.sleep(0.01)
        return JSONResponse(live.state, headers=headers)

    def page(request: Request) -> Response:
        path = request.path_params["path"]
        try:
            data = live.get(path)
        except FilingkitError as error:
            return Response(f"This cannot be made:\n\n{error}\n", 422, headers, "text/plain")
        if data is None:
            return Response(live.site.not_found(), 404, headers, "text/html")
        return Response(data, 200, headers, _media_type(path))

    # A web page elsewhere could otherwise point a name of its own at this address, and read the drafts.
    only_here = Middleware(TrustedHostMiddleware, allowed_hosts=[_LOOPBACK, "localhost"], www_redirect=False)
    return Starlette(routes=[Route("/_state", state), Route("/{path:path}", page)], middleware=[only_here])


def _media_type(path: str) -> str:
    # Windows takes these from its registry, where they are often wrong.
    ours = {"": "text/html", ".html": "text/html", ".js": "text/javascript", ".css": "text/css"}
    kind = "" if path.endswith("/") else suffix(path)
    return ours.get(kind) or mimetypes.guess_type(path)[0] or "application/octet-stream"
