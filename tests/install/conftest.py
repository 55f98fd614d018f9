import shutil

import pytest

from native_support import ROOT, run


@pytest.fixture(scope="session")
def repository(tmp_path_factory):
    """A new repository of the sources as they stand, committed or not. It needs none of the checkout's history."""
    built = shutil.ignore_patterns(".git", "artifacts", "bin", "obj", "*.egg-info", ".*_cache", "__pycache__", "*venv")
    folder = shutil.copytree(ROOT, tmp_path_factory.mktemp("origin") / "repository", ignore=built)
    git = ["git", "-C", folder, "-c", "user.name=test", "-c", "user.email=test@localhost"]
    run(*git, "init")
    run(*git, "add", "--all")
    run(*git, "commit", "--no-verify", "--no-gpg-sign", "--message", "Snapshot")
    return folder


@pytest.fixture(scope="session")
def clone(repository, tmp_path_factory):
    """A clone with the setting of Git for Windows, alone in its folder. The tests share it, and so share its builds."""
    folder = tmp_path_factory.mktemp("user") / "my work/.gradsamp"
    run("git", "clone", "--config", "core.autocrlf=true", repository, folder)
    return folder


@pytest.fixture
def project(tmp_path):
    """The user's own folder, outside the clone."""
    (tmp_path / "project").mkdir()
    return tmp_path / "project"
