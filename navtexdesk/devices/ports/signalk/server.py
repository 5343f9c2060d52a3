"""A Signal K server's HTTP side: asking for access, and keeping our notes and regions there.

No words of the server's are passed on in an error, as they could hold the token.
"""

import json
import re
import socket
import threading
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from hashlib import sha256
from http.client import HTTPConnection
from pathlib import Path
from typing import Any
from uuid import UUID

from navtexdesk.devices.ports.spec import PortSpec
from navtexdesk.devices.ports.thread import in_words
from navtexdesk.errors import UserError

Resources = Mapping[str, Mapping[str, dict[str, Any]]]
"""Under `notes` and `regions`, each by a key that it keeps for life."""

TIMEOUT_S = 10.0
_MOST_BYTES = 50_000_000
_APPROVE = "in Signal K, under Security"


@contextmanager
def plain_faults() -> Iterator[None]:
    try:
        yield
    except UserError:
        raise
    except TimeoutError:
        raise UserError("the server does not answer") from None
    except OSError as error:
        raise UserError(in_words(error)) from None
    except Exception:
        raise UserError("it does not answer as a Signal K server would") from None


def _fitting(pattern: str, value: object) -> str:
    """What goes back into a request must be harmless there."""
    return value if isinstance(value, str) and re.fullmatch(pattern, value, re.ASCII) else ""


def _uuid(text: str) -> str:
    """The server takes only what looks like version 4."""
    return str(UUID(bytes=sha256(text.encode(errors="replace")).digest()[:16], version=4))


class Server:
    """The token is kept in a file of its own, so that nothing that shows settings or state can show it."""

    def __init__(self, spec: PortSpec, folder: Path) -> None:
        self.spec = spec
        self._file = folder / f"signalk-{_uuid(spec.address)[:8]}.json"
        self._publishing = threading.Lock()
        try:
            self._client, self._token, self._request = map(str, json.loads(self._file.read_bytes()))
        except (OSError, ValueError, TypeError):
            # Not random, so that what was put on the chart is still known as ours if the file is lost.
            place = f"{socket.gethostname()} {folder.resolve()}"
            self._client, self._token, self._request = _uuid(place), "", ""
        self.owner = self._client[:8]
        """Our paths and identifiers begin with it. Another NavtexDesk aboard has another."""
        self.retired = False
        """Nothing more is to be put on the chart."""

    @property
    def headers(self) -> dict[str, str]:
        return {"Authorization": f"Bearer {self._token}"} if self._token else {}

    def gain_access(self) -> None:
        """Takes the next step. Until access is given, it raises a UserError that says what is awaited."""
        login = self._call("GET", "/skServer/loginStatus")[1]
        level, secured = login.get("userLevel"), login["authenticationRequired"]
        if not secured or level in ("readwrite", "admin") or (level and not self.spec.sends):
            self._keep(self._token, "")
            return
        if level and self._token and login["status"] == "loggedIn":
            raise UserError(f"NavtexDesk may only read; give it Read/Write {_APPROVE} > Devices")
        if not self._request:
            wish = {"clientId": self._client, "description": "NavtexDesk"}
            wish["permissions"] = "readwrite" if self.spec.sends else "readonly"
            status, reply = self._call("POST", "/signalk/v1/access/requests", wish)
            if status == 403:
                raise UserError(f"the server takes no requests for access; allow new devices {_APPROVE}")
            self._keep(self._token, reply.get("href") if status == 202 else "")
        else:
            status, reply = self._call("GET", self._request)
            answer = reply.get("accessRequest") or {}
            if answer.get("permission") == "DENIED":
                raise UserError("access was denied; to ask again, remove this port and add it")
            if status != 200 or reply["state"] != "PENDING":  # a server that restarts forgets the request
                self._keep(answer.get("token"), "")
                raise UserError("connecting")
        raise UserError(f"waiting for access; approve NavtexDesk {_APPROVE} > Access Requests")

    def forget(self) -> None:
        self._file.unlink(missing_ok=True)

    def publish(self, resources: Resources) -> None:
        """Makes ours on the server the same as these. One that is refused does not keep the others back."""
        with self._publishing, plain_faults():
            statuses = {status for kind in ("notes", "regions") for status in self._level(kind, resources)}
        if refusals := statuses - {200}:
            causes = {401: "access is refused", 403: "access is refused"}
            causes[404] = "its plugin Resources Provider is off for notes or regions"
            raise UserError(causes.get(min(refusals), f"it answers with error {min(refusals)}"))

    def _level(self, kind: str, resources: Resources) -> Iterator[int]:
        path = f"/signalk/v2/api/resources/{kind}"
        status, held = self._call("GET", path)
        yield status
        if status != 200:
            return
        wanted = {self.owner + _uuid(key)[8:]: body for key, body in resources.get(kind, {}).items()}
        for name, body in wanted.items():
            if not self.retired and any(held.get(name, {}).get(field) != body[field] for field in body):
                yield self._call("PUT", f"{path}/{name}", body)[0]
        for name in held.keys() - wanted.keys():
            if _fitting(self.owner + "[0-9a-f-]{28}", name):
                yield self._call("DELETE", f"{path}/{name}")[0]

    def _call(self, method: str, path: str, body: object = None) -> tuple[int, dict[str, Any]]:
        """Unlike urllib, this follows no redirection and uses no proxy."""
        with closing(HTTPConnection(*self.spec.endpoint, timeout=TIMEOUT_S)) as connection:
            headers = self.headers | {"Content-Type": "application/json"}
            connection.request(method, path, json.dumps(body).encode() if body else None, headers)
            with connection.getresponse() as response:
                if 300 <= response.status < 400:
                    raise UserError("the server redirects; NavtexDesk needs plain HTTP, with SSL off")
                return response.status, json.loads(
                    response.read(_MOST_BYTES)
                ) if response.status < 300 else {}

    def _keep(self, token: object, request: object) -> None:
        self._token = _fitting(r"[\w.~+/=-]{1,4000}", token)
        self._request = _fitting(r"/signalk/[\w/-]{1,200}", request)
        with suppress(OSError):  # on a full disk, access lasts until the receiver is closed
            self._file.touch(0o600)
            self._file.write_text(json.dumps([self._client, self._token, self._request]), "ascii")
