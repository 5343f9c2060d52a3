"""The real Signal K server, and a stand-in for it. Both take the same tests, so that they agree."""

import base64
import hashlib
import json
import os
import re
import shutil
import socket
import subprocess
import sys
import threading
from contextlib import closing, suppress
from fnmatch import fnmatch
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from uuid import uuid4

import pytest
import websocket
from websocket import ABNF

from support.sentences import free_port
from support.shared import ROOT
from support.waiting import wait_for

RESOURCES = "/signalk/v2/api/resources"
_ADMIN = {"userId": "admin", "username": "admin", "password": "made up for a test", "type": "admin"}
# The server has no setting for its address, so it is handed a bound socket.
_LAUNCH = """
import os, socket, sys
listener = socket.create_server(("127.0.0.1", int(sys.argv[1])))
os.dup2(listener.fileno(), 3)
os.set_inheritable(3, True)
os.execvp("node", ["node", "node_modules/signalk-server/bin/signalk-server", "-c", os.getcwd()])
"""


class _Skipper:
    """What a person does at the server, through its own interface."""

    def __init__(self):
        self.port, self._headers = free_port(), {}
        self.address = f"127.0.0.1:{self.port}"

    def call(self, method, path, body=None):
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=120)) as connection:
            headers = self._headers | {"Content-Type": "application/json"}
            connection.request(method, path, body and json.dumps(body), headers)
            response = connection.getresponse()
            text = response.read()
            return json.loads(text) if response.status == 200 and text[:1] in b"[{" else None

    def secure(self):
        self.call("POST", "/skServer/enableSecurity", _ADMIN)
        self.stop()
        self.start()
        token = self.call("POST", "/signalk/v1/auth/login", _ADMIN)["token"]
        self._headers = {"Authorization": f"Bearer {token}"}

    def requests(self):
        return self.call("GET", "/skServer/security/access/requests")

    def answer(self, verdict="approved", permissions="readwrite"):
        client = self.requests()[0]["accessIdentifier"]
        body = {"permissions": permissions, "expiration": "NEVER"}
        self.call("PUT", f"/skServer/security/access/requests/{client}/{verdict}", body)
        return client

    def revoke(self, client):
        self.call("DELETE", f"/skServer/security/devices/{client}")

    def notifications(self):
        return {
            each["path"]: each["value"] for each in self.call("GET", "/signalk/v2/api/notifications").values()
        }

    def alarms(self):
        told = self.notifications().items()
        return [value for path, value in told if value["state"] != "normal" and ".navtex." in path]

    def acknowledge(self, alarm):
        self.call("POST", f"/signalk/v2/api/notifications/{alarm['id']}/acknowledge")

    def resources(self, kind):
        return sorted((self.call("GET", f"{RESOURCES}/{kind}") or {}).values(), key=lambda each: each["name"])

    def say(self, path, *values):
        """As another instrument."""
        wire = websocket.create_connection(
            f"ws://{self.address}/signalk/v1/stream?subscribe=none",
            socket=socket.create_connection(("127.0.0.1", self.port), 60),
            header=self._headers,
        )
        wire.recv()
        for value in values:
            update = {"$source": "other", "values": [{"path": path, "value": value}]}
            wire.send(json.dumps({"context": "vessels.self", "updates": [update]}))
        wire.close(timeout=60)


class RealServer(_Skipper):
    def __init__(self, folder):
        modules = Path(os.environ.get("NAVTEXDESK_SIGNALK", ROOT / ".venv/signalk")) / "node_modules"
        if not (modules / "signalk-server").exists() or not shutil.which("node") or os.name == "nt":
            pytest.skip("needs Signal K's server: run `manage.py check-signalk`, or set NAVTEXDESK_SIGNALK")
        super().__init__()
        self._folder = folder
        folder.mkdir()
        (folder / "node_modules").symlink_to(modules.resolve())
        # These would listen everywhere, multicast, or look for updates.
        off = dict.fromkeys(("tcp", "nmea-tcp", "appstore", "mfd_webapp"), False)
        (folder / "settings.json").write_text(
            json.dumps({"mdns": False, "pipedProviders": [], "interfaces": off})
        )
        self.start()

    def start(self):
        quiet = {"HOME": str(self._folder), "LISTEN_FDS": "1", "SIGNALK_DISABLE_SERVER_UPDATES": "1"}
        with (self._folder / "log").open("a") as log:
            command = [sys.executable, "-c", _LAUNCH, str(self.port)]
            self.process = subprocess.Popen(
                command, cwd=self._folder, env=os.environ | quiet, stdout=log, stderr=log
            )
        wait_for(self._answers, 120)

    def _answers(self):
        with suppress(OSError):
            return self.call("GET", "/signalk")

    def stop(self):
        self.process.kill()
        self.process.wait()


class StandIn(_Skipper):
    def __init__(self):
        super().__init__()
        self.secured, self.levels = False, {"admin": "admin"}
        self.kept = {"notes": {}, "regions": {}}
        self.fault = ""
        """`hung`, `deaf` to deltas, or else the raw answer to every request."""
        self.lock = threading.RLock()
        self.start()

    def start(self):
        self.asked, self.values, self.streams = {}, {}, {}
        self.stopped = threading.Event()
        self._http = ThreadingHTTPServer(("127.0.0.1", self.port), _Handler)
        self._http.owner, self._http.handle_error = self, lambda *_: None
        threading.Thread(target=self._http.serve_forever, args=(0.02,), daemon=True).start()

    def stop(self):
        self._http.shutdown()
        self._http.server_close()
        self.stopped.set()
        for stream in list(self.streams):
            with suppress(OSError):
                stream.connection.shutdown(socket.SHUT_RDWR)

    def route(self, method, path, body, level):
        match method, path.strip("/").split("/"):
            case "POST", ["skServer", "enableSecurity"]:
                self.secured = True
            case "POST", [*_, "login"]:
                return 200, {"token": "token.admin"}
            case "GET", ["skServer", "loginStatus"]:
                status = {"status": "loggedIn", "userLevel": level} if level else {"status": "notLoggedIn"}
                return 200, status | {"authenticationRequired": self.secured}
            case "POST", ["signalk", "v1", "access", "requests"]:
                if any(each["accessIdentifier"] == body["clientId"] for each in self._pending()):
                    return 400, {}
                self.asked[name := str(uuid4())] = {"state": "PENDING", "accessIdentifier": body["clientId"]}
                return 202, {"state": "PENDING", "href": f"/signalk/v1/requests/{name}"}
            case "GET", ["signalk", "v1", "requests", name]:
                return (200, self.asked[name]) if name in self.asked else (500, {})
            case _ if self.secured and (not level or (level == "readonly" and method != "GET")):
                return 403 if level else 401, {}
            case "GET", ["skServer", "security", "access", "requests"]:
                return 200, self._pending()
            case "PUT", ["skServer", "security", "access", "requests", client, verdict]:
                answer = {"permission": verdict.upper()}
                if verdict == "approved":
                    self.levels[client], answer["token"] = body["permissions"], f"token.{client}"
                self._pending()[0].update(state="COMPLETED", accessRequest=answer)
            case "DELETE", ["skServer", "security", "devices", client]:
                del self.levels[client]
            case "GET", [*_, "notifications"]:
                told = ((path, value) for path, value in self.values.items() if "id" in value)
                return 200, {value["id"]: {"path": path, "value": value} for path, value in told}
            case "POST", [*_, "notifications", name, "acknowledge"]:
                ((path, value),) = (each for each in self.values.items() if each[1].get("id") == name)
                value["status"]["acknowledged"] = True
                self.update(path, value)
            case "GET", [*_, "resources", kind] if kind in self.kept:
                return 200, self.kept[kind]
            case "PUT", [*_, "resources", kind, name]:
                if not re.fullmatch(r"\w{8}-\w{4}-4\w{3}-[89ab]\w{3}-\w{12}", name):
                    return 400, {}
                self.kept[kind][name] = body
            case "DELETE", [*_, "resources", kind, name] if name in self.kept[kind]:
                del self.kept[kind][name]
            case _:
                return 404, {}
        return 200, {}

    def _pending(self):
        return [each for each in self.asked.values() if each["state"] == "PENDING"]

    def update(self, path, value):
        if path.startswith("notifications."):
            # An acknowledgement sticks to its path.
            old = self.values.get(path, {"id": str(uuid4()), "status": {"acknowledged": False}})
            value |= {"id": old["id"], "status": old["status"]}
            if old["status"]["acknowledged"]:
                value["method"] = ["visual"] * (value["state"] == "emergency")
        self.values[path] = value
        for stream, patterns in list(self.streams.items()):
            stream.pass_on(patterns, path, value)


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        owner = self.server.owner
        level = owner.levels.get(self.headers.get("Authorization", "").removeprefix("Bearer token."))
        body = json.loads(self.rfile.read(int(self.headers.get("Content-Length", 0))) or "null")
        if owner.fault == "hung":
            owner.stopped.wait()
        elif isinstance(owner.fault, bytes):
            self.wfile.write(owner.fault)
        elif self.path.startswith("/signalk/v1/stream"):
            self._stream(owner, may_write=not owner.secured or level in ("readwrite", "admin"))
        else:
            with owner.lock:
                status, answer = owner.route(self.command, self.path, body, level)
                self.wfile.write(f"HTTP/1.0 {status} -\r\n\r\n{json.dumps(answer)}".encode())

    do_PUT = do_POST = do_DELETE = do_GET

    def _stream(self, owner, may_write):
        key = self.headers["Sec-WebSocket-Key"] + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11"
        accept = base64.b64encode(hashlib.sha1(key.encode()).digest()).decode()
        upgrade = f"Upgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: {accept}"
        self.wfile.write(f"HTTP/1.1 101 Switching Protocols\r\n{upgrade}\r\n\r\n".encode())
        self.send({"name": "signalk-server", "self": "vessels.urn:mrn:signalk:uuid:0"})
        frames = websocket.frame_buffer(self._read, True)
        while (frame := frames.recv_frame()).opcode != ABNF.OPCODE_CLOSE:
            message = json.loads(frame.data or "{}")
            with owner.lock:
                if "subscribe" in message:
                    owner.streams[self] = [each["path"] for each in message["subscribe"]]
                    for path, value in owner.values.items():
                        self.pass_on(owner.streams[self], path, value)
                for update in message.get("updates", []) if may_write and not owner.fault else []:
                    owner.update(**update["values"][0])

    def _read(self, size):
        if data := self.rfile.read(size):
            return data
        raise EOFError

    def pass_on(self, patterns, path, value):
        if any(fnmatch(path, pattern) for pattern in patterns):
            self.send({"updates": [{"$source": "other", "values": [{"path": path, "value": value}]}]})

    def send(self, message):
        with suppress(OSError, ValueError):
            self.wfile.write(
                ABNF(1, opcode=ABNF.OPCODE_TEXT, mask_value=0, data=json.dumps(message)).format()
            )
