"""A new console project takes the library by the README's commands, and runs the README's program."""

import filecmp
import shutil
from pathlib import Path

import pytest

from native_support import code_blocks, run
from readme import AS_A_USER, follow

PROGRAM, OUTPUT = code_blocks("README.md", "csharp")[0]


def create_console(folder):
    run("dotnet", "new", "console", "--no-restore", cwd=folder)
    (folder / "Program.cs").write_text(PROGRAM)
    return folder


@pytest.fixture
def new_user(tmp_path):
    """The environment of a user with this machine's package sources and an empty cache. The real one stays as it is."""
    home, settings = tmp_path / "home", ".nuget/NuGet"
    home.mkdir()
    if (Path.home() / settings).exists():
        shutil.copytree(Path.home() / settings, home / settings)
    return {"HOME": home, "DOTNET_CLI_HOME": home, "NUGET_PACKAGES": home / "cache"}


def assert_solves(project, **env):
    assert run("dotnet", "run", cwd=project, env={**AS_A_USER, **env}).endswith(OUTPUT)


def test_the_package(clone, project, new_user):
    follow(".NET, as a package", clone, create_console(project), **new_user)
    assert_solves(project, **new_user)
    assert filecmp.cmp(*project.glob("bin/*/*/GradientSampling.dll"),
                       *clone.glob("src/Engine/bin/Release/*/GradientSampling.dll"))


def test_the_source(clone, project):
    follow(".NET, from source", clone, create_console(project))
    assert_solves(project)


def test_the_source_in_a_dotted_folder_of_the_project(clone):
    follow(".NET, from source", clone, create_console(clone.parent))
    assert_solves(clone.parent)
