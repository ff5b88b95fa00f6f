#!/usr/bin/env python3
"""--metrics and the alert rules, against promtool and a real Prometheus on loopback.

Usage: test_metrics.py BIN_FOLDER PROMETHEUS_FOLDER
"""

import http.client
import json
import re
import signal
import subprocess
import sys
import tempfile
import time
import unittest
import urllib.parse
from collections.abc import Callable
from pathlib import Path

BIN, PROMETHEUS = Path(sys.argv[1]), Path(sys.argv[2])
HERE = Path(__file__).resolve().parent
RULES = HERE.parents[1] / "resources/deploy/alerts.yaml"


def get(address: str, path: str) -> tuple[int, str]:
    connection = http.client.HTTPConnection(address, timeout=120)
    try:
        connection.request("GET", path)
        response = connection.getresponse()
        return response.status, response.read().decode()
    finally:
        connection.close()


def wait_until(what: str, is_done: Callable[[], object]) -> None:
    deadline = time.monotonic() + 120
    while not is_done():
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(0.05)


def run(*command: str | Path, text: str = "") -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, input=text, text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, timeout=240, check=False)


class Metrics(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def start(self, name: str, *command: str | Path) -> subprocess.Popen[bytes]:
        with (self.folder / name).open("w") as log:
            child = subprocess.Popen(command, stdout=log, stderr=log)
        self.addCleanup(child.wait)
        self.addCleanup(child.kill)
        return child

    def await_log(self, name: str, pattern: str) -> str:
        log = self.folder / name
        wait_until(f"'{pattern}' from {name}", lambda: re.search(pattern, log.read_text()))
        return str(re.findall(pattern, log.read_text())[0])

    def host(self, *options: str | Path) -> None:
        self.server = self.start("server", BIN / "muster-server", "--bind", "127.0.0.1", "--port",
                                 "0", "--bans", "", *options)
        self.game = self.await_log("server", r"listening on (\S+)\n")
        self.metrics = self.await_log("server", r"metrics http://(127\.0\.0\.1:\d+)/metrics\n")

    def soak(self, *options: str) -> list[str | Path]:
        return [BIN / "muster-soak", "--connect", self.game, "--duration", "500", *options]

    def value(self, series: str) -> float:
        lines = get(self.metrics, "/metrics")[1].splitlines()
        return float(dict(line.split() for line in lines if line[0] != "#")[f"muster_{series}"])

    def test_players_and_refusals_are_counted_and_nobody_is_named(self) -> None:
        self.host("--metrics", "0", "--max-players", "3", "--password", "baa")
        self.assertEqual(get(self.metrics, "/healthz"), (200, "ok\n"))
        self.assertEqual(get(self.metrics, "/")[0], 404)
        self.assertEqual(self.value("game_speed"), 1)
        self.assertEqual(self.value("sheep"), 60)

        self.start("dtls", *self.soak("--clients", "2", "--password", "baa"))
        self.start("udp", *self.soak("--clients", "1", "--password", "baa", "--plain"))
        wait_until("players", lambda: self.value('players{transport="dtls"}') == 2 and
                   self.value('players{transport="udp"}') == 1)
        for password, reason in ("baa", "full"), ("moo", "wrong_password"), ("", "no_password"):
            series = f'refusals_total{{reason="{reason}"}}'
            self.assertEqual(self.value(series), 0)
            refused = run(*self.soak("--clients", "1", "--password", password))
            self.assertEqual(refused.returncode, 1)
            wait_until(reason, lambda: self.value(series) == 1)
        for series in ("sent_bytes_total", "received_bytes_total", "tick_duration_seconds_sum",
                       'tick_duration_seconds_bucket{le="+Inf"}',
                       'cpu_seconds_total{phase="flock"}'):
            self.assertGreater(self.value(series), 0)

        text = get(self.metrics, "/metrics")[1]
        self.assertNotRegex(text, r"Soak|127\.0\.0\.1")
        check = run(PROMETHEUS / "promtool", "check", "metrics", text=text)
        self.assertEqual((check.returncode, check.stdout), (0, ""))

    def test_a_server_that_is_kept_from_running_reports_overload_and_its_end(self) -> None:
        admin = self.folder / "admin.sock"
        self.host("--metrics", "127.0.0.1:0", "--bots", "1", "--admin-socket", admin)

        def hold_up() -> bool:
            self.server.send_signal(signal.SIGSTOP)
            time.sleep(0.5)  # the load itself, not a wait
            self.server.send_signal(signal.SIGCONT)
            return self.value("overloaded") == 1

        wait_until("overload", hold_up)
        self.assertLess(self.value("game_speed"), 0.95)
        ask: list[str | Path] = [BIN / "muster-server", "admin", "--admin-socket", admin]
        self.assertLess(json.loads(run(*ask, "stats", "--json").stdout)["game_speed"], 1)
        self.await_log("server", "warning overloaded: .* busy with something else")
        run(*ask, "bots", "0")
        self.await_log("server", "no longer overloaded")
        self.assertEqual(self.value("overloaded"), 0)

    def test_prometheus_scrapes_every_series_that_the_rules_use(self) -> None:
        (self.folder / "farm.ini").write_text("metrics = 0\nbots = 1\n")
        self.host("--config", self.folder / "farm.ini")
        (self.folder / "prometheus.yaml").write_text(json.dumps({
            "global": {"scrape_interval": "1s"},
            "rule_files": [str(RULES)],
            "scrape_configs": [{"job_name": "muster",
                                "static_configs": [{"targets": [self.metrics]}]}]}))
        self.start("prometheus", PROMETHEUS / "prometheus", "--web.listen-address=127.0.0.1:0",
                   f"--config.file={self.folder}/prometheus.yaml",
                   f"--storage.tsdb.path={self.folder}/data")
        address = self.await_log("prometheus", r'"Listening on" address=(\S+)\n')

        def has(query: str) -> bool:
            status, body = get(address, "/api/v1/query?query=" + urllib.parse.quote(query))
            return status == 200 and bool(json.loads(body)["data"]["result"])

        for query in ('up{job="muster"} == 1', "muster_bots == 1",
                      "histogram_quantile(0.5, muster_tick_duration_seconds_bucket) > 0",
                      *re.findall(r"muster_\w+(?:{[^}]*})?", RULES.read_text())):
            wait_until(query, lambda: has(query))

    def test_each_alert_fires_when_it_should(self) -> None:
        for arguments in (("check", "rules", RULES), ("test", "rules", HERE / "alert_cases.yaml")):
            result = run(PROMETHEUS / "promtool", *arguments)
            self.assertEqual(result.returncode, 0, result.stdout)

    def test_a_bad_or_taken_address_is_refused(self) -> None:
        self.host("--metrics", "0")
        for address, status in (("70000", 2), ("127.0.0.1", 2), ("localhost", 2), (":9100", 2),
                                ("127.0.0.1:1:2", 2), (self.metrics, 1)):
            result = run(BIN / "muster-server", "--bind", "127.0.0.1", "--port", "0", "--duration",
                         "0.1", "--metrics", address)
            self.assertEqual(result.returncode, status, result.stdout)
            self.assertRegex(result.stdout, r"\Amuster-server: .*metrics.*\n\Z")


if __name__ == "__main__":
    if not (PROMETHEUS / "promtool").exists():
        print(f"skipped: there is no Prometheus in {PROMETHEUS}; ./run test unpacks it")
        sys.exit(77)
    unittest.main(argv=sys.argv[:1])
