"""A real Dask scheduler and worker processes, on loopback only."""

import os
import subprocess
import sys

from native_support import ROOT

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
PATIENCE = 180  # seconds; it only keeps a hung cluster from hanging the tests

IMPORTED = "native/python", "samples/DaskCluster", "tests/python"
ENVIRONMENT = {
    "PYTHONPATH": os.pathsep.join(str(ROOT / folder) for folder in IMPORTED),
    # By default Dask knocks at a dead worker's door for 30 s.
    "DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "5s",
}


class LocalCluster:
    def __init__(self, folder):
        self.scheduler_file = str(folder / "scheduler.json")
        self._folder = folder
        self._processes = []
        self._start("scheduler", "--port", "0")

    def start_worker(self):
        """Without a nanny, the process is the worker itself, and nothing revives it."""
        return self._start("worker", "--nthreads", "1", "--no-nanny", "--local-directory", self._folder)

    def stop(self):
        for process in self._processes:
            process.kill()
            process.wait()

    def _start(self, role, *arguments):
        command = [sys.executable, "-m", "dask", role, "--scheduler-file", self.scheduler_file]
        with open(self._folder / f"{role}-{len(self._processes)}.log", "w") as log:
            self._processes.append(subprocess.Popen(
                [*command, *LOOPBACK, *arguments], stdin=subprocess.DEVNULL, stdout=log, stderr=log,
                env={**os.environ, **ENVIRONMENT}))
        return self._processes[-1]
