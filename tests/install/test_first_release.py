"""The programs in first_release, unchanged, against today's library."""

import contextlib
import http.client
import json
import math
import re
import shutil
import subprocess
import threading

import numpy as np
import pytest
from scipy.optimize import linprog

from native_support import ROOT, code_blocks, compile_c, run, run_python
from readme import AS_A_USER

FROZEN = ROOT / "tests/install/first_release"
C_PROGRAMS, PYTHON_PROGRAMS = (code_blocks(FROZEN / "README.md", language) for language in ("c", "python"))
PATIENCE = 180  # seconds; it only keeps a hung service from hanging the tests


@pytest.fixture(scope="module")
def command(clone):
    """Builds the samples beside today's src, and gives the command of each by its name."""
    samples = shutil.copytree(FROZEN / "samples", clone / "first samples")
    projects = "".join(f'<Project Path="{path}" />' for path in samples.glob("*/*.csproj"))
    (samples / "All.slnx").write_text(f"<Solution>{projects}</Solution>")
    run("dotnet", "build", samples / "All.slnx", env=AS_A_USER)
    return lambda name: ["dotnet", *samples.glob(f"{name}/bin/Debug/*/{name}.dll")]


@contextlib.contextmanager
def serving(command):
    """The port of the portfolio service, on loopback."""
    with subprocess.Popen([*command, "--port", "0"], stdout=subprocess.PIPE, text=True) as service:
        watchdog = threading.Timer(PATIENCE, service.kill)
        watchdog.start()
        try:
            yield next(int(line.rsplit(":", 1)[1]) for line in service.stdout if "listening on" in line)
        finally:
            watchdog.cancel()
            service.kill()


def test_one_damper_meets_den_hartogs_bound(command):
    sways = [float(sway) for sway in re.findall(r"worst sway (\S+)", run(*command("TunedDampers")))]
    assert sways[0] == pytest.approx(math.sqrt(1 + 2 / 0.02), rel=1e-3)
    assert sways[0] > sways[1] > sways[2] > sways[3]


def test_the_quantile_fits_are_those_of_a_linear_program(command, tmp_path):
    output = run(*command("QuantileRegression"), cwd=tmp_path)
    x, y = np.loadtxt(FROZEN / "samples/QuantileRegression/simulated-houses.csv", delimiter=",", skiprows=1).T
    fits = np.array(re.findall(r"quantile (\S+): a = (\S+), b = (\S+), c = (\S+)", output), float)
    assert len(fits) == 3
    for quantile, *fit in fits:
        residuals = y - np.polyval(fit[::-1], x)
        dual = linprog(-y, A_eq=np.vander(x - x.mean(), 3).T, b_eq=np.zeros(3), bounds=(quantile - 1, quantile))
        assert np.maximum(quantile * residuals, (quantile - 1) * residuals).sum() == pytest.approx(-dual.fun, rel=1e-5)


def test_the_portfolio_service_answers(command):
    request = json.loads((FROZEN / "samples/PortfolioService/request.json").read_text())
    with serving(command("PortfolioService")) as port:
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", port)) as connection:
            body = json.dumps({**request, "deadlineMs": 10_000})
            connection.request("POST", "/rebalance", body, {"Content-Type": "application/json"})
            answer = json.load(connection.getresponse())
    assert answer["status"] == "Stationary"
    assert sum(answer["weights"]) == pytest.approx(1) and max(answer["weights"]) <= request["maxWeight"]


@pytest.mark.parametrize("headers", [[f"-I{FROZEN}"], []], ids=["its own header", "today's header"])
@pytest.mark.parametrize("code, output", C_PROGRAMS, ids=range(len(C_PROGRAMS)))
def test_a_c_program(code, output, headers, tmp_path):
    (tmp_path / "main.c").write_text(code)
    assert run(compile_c(tmp_path / "main", *headers, "-Wno-unused-parameter", tmp_path / "main.c")) == output


def test_todays_header_keeps_every_name():
    names, todays = (set(re.findall(r"\b(?:gradsamp|GRADSAMP)_\w+", header.read_text()))
                     for header in (FROZEN / "gradsamp.h", ROOT / "native/include/gradsamp.h"))
    assert names <= todays


@pytest.mark.parametrize("code, output", PYTHON_PROGRAMS, ids=range(len(PYTHON_PROGRAMS)))
def test_a_python_program(code, output):
    assert run_python(code) == output
