# SPDX-License-Identifier: GPL-2.0-only
"""swarfd --sim and the commands that operate it. $SWARF and $SWARFD name the binaries."""

import http.client
import json
import os
import signal
import socket
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

SWARF = os.environ.get("SWARF", "build/swarf")
SWARFD = os.environ.get("SWARFD", "build/swarfd")
LONG = "S800 M03\nG01 X1000. F600\nM30\n"


class Service(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.service = subprocess.Popen([SWARFD, "--sim", "--port", "0"], stdout=subprocess.PIPE)
        self.port = int(self.service.stdout.readline().split(b":")[-1])

    def tearDown(self):
        self.service.terminate()
        self.service.communicate(timeout=30)
        self.assertEqual(self.service.returncode, 0)

    def command(self, *words):
        return [SWARF, *words, "--port", str(self.port)]

    def swarf(self, *words, status=0):
        done = subprocess.run(self.command(*words), capture_output=True, text=True,
                              errors="replace", timeout=60, check=False)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stdout + done.stderr

    def program(self, text, name="part.nc"):
        (self.folder / name).write_text(text)
        return str(self.folder / name)

    def request(self, method, route, body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=30)
        connection.request(method, "/api/v1/" + route, body, headers)
        reply = connection.getresponse()
        result = reply.status, json.load(reply)
        connection.close()
        return result

    def until(self, condition):
        for _ in range(1500):
            status = self.request("GET", "status")[1]
            if condition(status):
                return status
            time.sleep(0.02)
        return self.fail(status)

    def until_speed(self, speed):
        return self.until(lambda status: abs(status["axes"][0]["velocity"] - speed) < 1e-5)

    def test_run_shows_progress_to_the_end(self):
        output = self.swarf("run", self.program("G10 L2 P1 X2.\nG01 X10. F3000\nM30\n"))
        self.assertRegex(output.splitlines()[-1], r"^100% .* line 3 +X10.000 .* finished$")
        self.assertRegex(self.swarf("status"), r"X +10.000 +12.000")

    def test_an_alarm_names_its_place_and_stands_until_a_reset(self):
        self.assertRegex(self.swarf("run", self.program("G00 X1.\nG14\nM30\n"), status=1),
                         r"part.nc:2:1: PS0010")
        good = self.program("M30\n")
        self.assertIn("reset first", self.swarf("run", good, status=1))
        self.swarf("reset")
        self.swarf("run", good)

    def test_an_m_code_without_a_function_is_an_alarm(self):
        self.assertIn("M13 has no function",
                      self.swarf("run", self.program("M13\nG00 X1.\nM30\n"), status=1))
        self.assertEqual(json.loads(self.swarf("status", "--json"))["axes"][0]["machine"], 0)

    def test_a_library_goes_with_the_run_and_an_alarm_shows_its_calls(self):
        output = self.swarf("run", self.program("G65 P7 X2.\nM30\n"),
                            self.program("O7\nG00 X#24\n#1=1/0\nM99\n", "library.nc"), status=1)
        self.assertRegex(output, r"library.nc:3:\d+: PS0112 .*\n +#1=1/0\n +\^\n.*part.nc:1")
        self.assertRegex(self.swarf("status"), r"X +2.000")

    def test_the_buttons(self):
        self.swarf("run", "--detach", self.program(LONG))
        self.until(lambda status: status["axes"][0]["machine"] > 10)
        self.assertIn("is running", self.swarf("run", self.program("M30\n"), status=1))
        for words, speed in ((["feed", "10"], 1), (["hold"], 0), (["start"], 1), (["reverse"], -1),
                             (["forward"], 1)):
            self.swarf(*words)
            self.assertEqual(self.until_speed(speed)["spindle_rpm"], 800)
        self.swarf("reset")
        status = self.until(lambda status: status["state"] == "ready")
        self.assertEqual((status["cycle"]["result"], status["spindle_rpm"]), ("reset", 0))

    def test_switches_go_with_the_run(self):
        self.swarf("run", "--detach", "--optional-stop", "--block-skip", "2",
                   self.program("/2 G00 Y5.\nG00 X1.\nM01\nX2.\nM30\n"))
        status = self.until(lambda status: status["state"] == "waiting")
        self.assertEqual([axis["machine"] for axis in status["axes"][:2]], [1, 0])

    def test_ctrl_c_is_a_feed_hold(self):
        with subprocess.Popen(self.command("run", self.program(LONG)), stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE) as run:
            run.stdout.readline()
            run.send_signal(signal.SIGINT)
            self.assertIn(b"feed hold", run.communicate(timeout=30)[1])
        self.assertEqual(self.until_speed(0)["state"], "hold")

    def test_a_file_name_stays_text(self):
        self.swarf("run", self.program("M30\n", 'a&size=1 "<b>\x1b\r\nü%41.nc'))
        name = self.request("GET", "status")[1]["cycle"]["program"]
        self.assertTrue(name.endswith('/a&size=1 "<b>???ü%41.nc'), name)

    def test_an_upload_that_is_cut_short_does_not_run(self):
        with socket.create_connection(("127.0.0.1", self.port)) as client:
            client.sendall(b"POST /api/v1/run?name=a HTTP/1.1\r\nHost: localhost\r\n"
                           b"Content-Length: 99\r\n\r\nG00 X1.\nM30\n")
            client.shutdown(socket.SHUT_WR)
            self.assertIn(b" 400 ", client.recv(100))
        self.assertIsNone(self.request("GET", "status")[1]["cycle"])

    def test_bad_requests_are_refused(self):
        for wanted, method, route, body, headers in (
                (403, "POST", "hold", None, {"Origin": "null"}),
                (403, "GET", "status", None, {"Host": "localhost.invalid"}),
                (404, "GET", "nothing", None, {}),
                (405, "GET", "start", None, {}),
                (409, "POST", "start", None, {}),
                (400, "POST", "feed?percent=x", None, {}),
                (400, "POST", "feed?percent=-1", None, {}),
                (400, "POST", "home", None, {}),
                (400, "POST", "run", "M30\n", {}),
                (400, "POST", "run?name=a&size=9", "M30\n", {}),
                (400, "POST", "run?name=a&optional_stops=1", "M30\n", {}),
                (413, "POST", "run?name=a", None, {"Content-Length": str(3 << 30)})):
            status, reply = self.request(method, route, body, **headers)
            self.assertEqual(status, wanted, route)
            self.assertTrue(reply["error"]["message"])

    def test_the_service_says_why_it_cannot_start(self):
        for words, cause in ((["--sim", "--port", str(self.port)], "in use"),
                             ([], "--machine"),
                             (["--machine", "mill", "--device", self.program("")], "not a swarf")):
            done = subprocess.run([SWARFD, *words], capture_output=True, text=True, timeout=30,
                                  check=False)
            self.assertNotEqual(done.returncode, 0)
            self.assertIn(cause, done.stderr)
