"""Each way to install gives a package that solves a problem outside the clone, with the library inside it."""

import os
import platform
import re
import sys

import pytest

from native_support import run, version
from readme import AS_A_USER, QUICK_BUILD, follow

# Debian's wheels of setuptools and wheel stand in for a package index.
OFFLINE = {
    "PIP_NO_INDEX": "1", "PIP_FIND_LINKS": "/usr/share/python-wheels", "PIP_NO_CACHE_DIR": "1",
    "PIP_DISABLE_PIP_VERSION_CHECK": "1",
}

SOLVE = """
import importlib.metadata, pathlib, sys, gradsamp, numpy as np
from scipy.optimize import minimize
result = minimize(lambda x: (abs(x - 3).sum(), np.sign(x - 3)), [0, 1], jac=True, method=gradsamp.minimize)
package = pathlib.Path(gradsamp.__file__).parent
print(result.x.round(3), package.is_relative_to(sys.prefix), (package / "py.typed").exists())
print(gradsamp.__version__, importlib.metadata.version("gradsamp"))
"""


@pytest.fixture
def activated(project):
    """The variables of a new virtual environment."""
    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", project / "venv")
    return {**AS_A_USER, **QUICK_BUILD, **OFFLINE, "PATH": f"{project / 'venv/bin'}:{os.environ['PATH']}"}


def assert_solves(project, env):
    assert run("python3", "-c", SOLVE, env=env, cwd=project) == f"[3. 3.] True True\n{version()} {version()}\n"


def test_the_readmes_command(clone, project, activated):
    follow("Python:", clone, project, **activated)
    assert_solves(project, activated)


def test_a_git_url(repository, project, activated):
    run("python3", "-m", "pip", "install", f"git+{repository.as_uri()}", env=activated, cwd=project)
    assert_solves(project, activated)


def test_a_wheel_from_the_source_distribution_meets_its_manylinux_tag(clone, project, activated):
    run(sys.executable, "-m", "build", "--no-isolation", cwd=clone, env=activated)
    (wheel,) = clone.glob("dist/*.whl")
    run("python3", "-m", "pip", "install", wheel, env=activated, cwd=project)
    assert_solves(project, activated)

    symbols = run("nm", "--dynamic", "--undefined-only", *project.rglob("libgradsamp.so"))
    newest = max(int(need.split(".")[1]) for need in re.findall(r"@(\S+)", symbols))
    assert set(re.findall(r"@([A-Z]+)_", symbols)) == {"GLIBC"}
    assert wheel.name == f"gradsamp-{version()}-py3-none-manylinux_2_{newest}_{platform.machine()}.whl"
