"""Each way to install gives a package that solves a problem outside the checkout, with the library inside it."""

import platform
import shutil
import sys

import pytest

from native_support import ROOT, run, version

ON_ITS_OWN = {"GRADSAMP_LIBRARY": None, "PYTHONPATH": None, "PIP_DISABLE_PIP_VERSION_CHECK": "1"}
OFFLINE = ["--no-index", "--no-build-isolation", "--no-cache-dir"]

SOLVE = """
import importlib.metadata, pathlib, sys, gradsamp, numpy as np
from scipy.optimize import minimize
result = minimize(lambda x: (abs(x - 3).sum(), np.sign(x - 3)), [0, 1], jac=True, method=gradsamp.minimize)
package = pathlib.Path(gradsamp.__file__).parent
print(result.x.round(3), package.is_relative_to(sys.prefix), (package / "py.typed").exists())
print(gradsamp.__version__, importlib.metadata.version("gradsamp"))
"""


@pytest.fixture
def checkout(tmp_path):
    """A copy of the sources as they stand, committed or not."""
    built = shutil.ignore_patterns(".git", "artifacts", "bin", "obj", "*.egg-info", ".*_cache", "__pycache__", "*venv")
    return shutil.copytree(ROOT, tmp_path / "checkout", ignore=built)


def install_and_solve(requirement, checkout, **env):
    folder = checkout.parent
    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", folder / "venv")
    python = folder / "venv/bin/python"
    run(python, "-m", "pip", "install", *OFFLINE, requirement, env={**ON_ITS_OWN, **env}, cwd=folder)
    shutil.rmtree(checkout)
    assert run(python, "-c", SOLVE, env=ON_ITS_OWN, cwd=folder) == f"[3. 3.] True True\n{version()} {version()}\n"


def test_a_wheel_built_from_the_source_distribution(checkout):
    one_level = {"x86_64": "x86-64", "aarch64": "armv8-a"}[platform.machine()]
    run(sys.executable, "-m", "build", "--no-isolation", cwd=checkout, env={**ON_ITS_OWN, "GRADSAMP_LEVELS": one_level})
    install_and_solve(checkout / f"dist/gradsamp-{version()}-py3-none-linux_{platform.machine()}.whl", checkout)


def test_pip_install_from_a_git_url(checkout):
    git = ["git", "-C", checkout, "-c", "user.name=test", "-c", "user.email=test@localhost"]
    run(*git, "init")
    run(*git, "add", "--all")
    run(*git, "commit", "--no-verify", "--no-gpg-sign", "--message", "Snapshot")
    install_and_solve(f"git+{checkout.as_uri()}", checkout)
