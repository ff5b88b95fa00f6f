#!/usr/bin/env python3
"""Runs the Agones entry script and a real server against a mock sidecar."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
import unittest
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

SCRIPT = Path(__file__).resolve().parents[2] / "resources/deploy/agones.sh"
PROGRAMS = Path(sys.argv.pop(1))


class Routes(BaseHTTPRequestHandler):
    def answer(self):
        sidecar = self.server
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        route = f"{self.command} {self.path}"
        status = 200
        reply = {"status": {"state": sidecar.state}}
        if route == "PATCH /v1beta1/counters/players":
            sidecar.counter = json.loads(body)
        elif route == "GET /v1beta1/counters/players":
            reply = sidecar.counter or {"count": "0", "capacity": "16"}
        elif route in ("POST /ready", "POST /allocate", "POST /shutdown") and body == b"{}":
            if route not in sidecar.refused:  # each fails once, and must be tried again
                sidecar.refused.add(route)
                status = 503
            else:
                sidecar.state = {"/ready": "Ready", "/allocate": "Allocated",
                                 "/shutdown": "Shutdown"}[self.path]
        elif route == "POST /health" and body == b"{}":
            sidecar.pings += 1
        elif route != "GET /gameserver":
            sidecar.unexpected.append(route)
            status = 404
        self.send_response(status)
        self.end_headers()
        self.wfile.write(json.dumps(reply).encode())

    do_GET = do_POST = do_PATCH = answer

    def log_message(self, *arguments):
        pass


class EntryScript(unittest.TestCase):
    def setUp(self):
        # Bound but not yet listening: a sidecar may start after the game does.
        self.sidecar = sidecar = ThreadingHTTPServer(("127.0.0.1", 0), Routes, False)
        sidecar.server_bind()
        sidecar.state, sidecar.counter, sidecar.pings = "Scheduled", None, 0
        sidecar.refused, sidecar.unexpected = set(), []
        self.addCleanup(sidecar.server_close)
        self.script = self.start(
            SCRIPT, "--bind", "127.0.0.1", "--port", "0", "--max-players", "5",
            AGONES_SDK_HTTP_PORT=str(sidecar.server_port), MUSTER_IDLE_SECONDS="1",
            MUSTER_SEAT_SECONDS="3", MUSTER_SERVER=str(PROGRAMS / "muster-server"))
        self.address = self.script.stdout.readline().split()[-1]
        sidecar.server_activate()
        threading.Thread(target=sidecar.serve_forever, daemon=True).start()
        self.addCleanup(sidecar.shutdown)
        self.wait_until(lambda: sidecar.state == "Ready")

    def tearDown(self):
        self.assertEqual(self.sidecar.unexpected, [])

    def start(self, *command, **environment):
        process = subprocess.Popen(command, env={**os.environ, **environment}, text=True,
                                   stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.addCleanup(process.communicate)
        self.addCleanup(process.terminate)
        return process

    def wait_until(self, condition):
        deadline = time.monotonic() + 60
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.05)

    def server_pid(self):
        pid = self.script.pid
        return int(Path(f"/proc/{pid}/task/{pid}/children").read_text().split()[0])

    def test_players_are_counted_and_an_emptied_match_shuts_down(self):
        self.wait_until(lambda: self.sidecar.counter == {"count": "0", "capacity": "5"})
        soak = self.start(PROGRAMS / "muster-soak", "--connect", self.address, "--clients", "2",
                          "--duration", "200")
        self.wait_until(lambda: self.sidecar.counter["count"] == "2")
        self.wait_until(lambda: self.sidecar.state == "Allocated")
        soak.terminate()
        self.assertEqual(self.script.wait(60), 0)
        self.assertEqual(self.sidecar.state, "Shutdown")

    def test_a_reserved_seat_is_kept_for_a_while_and_then_given_back(self):
        self.wait_until(lambda: self.sidecar.counter is not None)
        self.sidecar.counter = {"count": "2", "capacity": "5"}
        reserved_at = time.monotonic()
        self.wait_until(lambda: self.sidecar.counter["count"] == "0")
        self.assertGreater(time.monotonic() - reserved_at, 2)

    def test_an_allocation_that_nobody_joins_is_given_back(self):
        self.sidecar.state = "Allocated"
        self.assertEqual(self.script.wait(60), 0)
        self.assertEqual(self.sidecar.state, "Shutdown")

    def test_a_ready_server_waits_until_it_is_told_to_stop(self):
        self.wait_until(lambda: self.sidecar.pings >= 3)
        self.assertEqual(self.sidecar.state, "Ready")
        self.script.terminate()
        self.assertEqual(self.script.wait(60), 0)
        self.assertEqual(self.sidecar.state, "Shutdown")

    def test_a_hung_server_is_not_called_healthy_and_a_crash_is_passed_on(self):
        server = self.server_pid()
        os.kill(server, signal.SIGSTOP)
        pings = self.sidecar.pings
        time.sleep(7)
        os.kill(server, signal.SIGKILL)
        self.assertEqual(self.script.wait(60), 128 + signal.SIGKILL)
        self.assertLessEqual(self.sidecar.pings, pings + 1)
        self.assertEqual(self.sidecar.state, "Ready")


if __name__ == "__main__":
    unittest.main()
