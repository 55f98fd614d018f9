"""The files that native/build.sh writes, as a user's build and a user's processor meet them."""

import os
import platform
import re
import shutil
from pathlib import Path

import pytest

from native_support import ROOT, code_blocks, compile_c, prefix, run, version

CONSUMER = Path(__file__).parent / "consumer"
QEMU = shutil.which("qemu-x86_64-static")
ARM_CC, ARM_QEMU = "aarch64-linux-gnu-gcc", "qemu-aarch64-static"

on_x86 = pytest.mark.skipif(platform.machine() != "x86_64", reason="processor levels are those of x86-64")
with_qemu = pytest.mark.skipif(not QEMU, reason="qemu-x86_64-static is not installed")


@pytest.fixture(scope="module")
def consumer(tmp_path_factory):
    return compile_c(tmp_path_factory.mktemp("consumer") / "solve", CONSUMER / "solve.c")


def solved_on(output, backend="managed"):
    """The vector path of a consumer that did its job."""
    library_version, used, path, status = output.splitlines()
    assert (library_version, used, status) == (version(), backend, "TargetReached")
    return path


def test_the_exports_are_exactly_the_headers_functions():
    header = run("cc", "-E", "-P", prefix() / "include/gradsamp.h")
    declared = set(re.findall(r"\b(gradsamp_\w+)\(", header))
    symbols = run("nm", "--dynamic", "--defined-only", prefix() / "lib/libgradsamp.so")
    assert "gradsamp_minimize" in declared
    assert {line.split()[-1] for line in symbols.splitlines()} == declared


def test_every_option_of_csharp_is_in_c_and_in_the_manual():
    sources = "".join((ROOT / f"src/Engine/Api/{name}.cs").read_text() for name in ("SolverOptions", "PaperOptions"))
    properties = set(re.findall(r"public \S+ (\w+) { get; init; }", sources)) - {"Paper", "Variant", "TimeProvider"}
    table = (ROOT / "native/exports/Options.cs").read_text()
    rows = re.findall(r'\("(\w+)",.*=> \w\.(\w+),.* with { (\w+) = v }', table)
    manual = (ROOT / "docs/c.md").read_text()
    assert {getter for _, getter, _ in rows} == properties
    for name, getter, setter in rows:
        assert name.title().replace("_", "") == getter == setter
        assert f"`{name}`" in manual


def test_the_one_file_works_alone_without_dotnet(tmp_path):
    shutil.copy(prefix() / "lib/libgradsamp.so", tmp_path)
    run("cc", CONSUMER / "solve.c", f"-I{prefix() / 'include'}", "-L.", "-lgradsamp", "-o", "solve", cwd=tmp_path)
    solved_on(run("env", "-i", f"LD_LIBRARY_PATH={tmp_path}", tmp_path / "solve"))
    needed = re.findall(r"NEEDED.*\[(.*?)\.so", run("readelf", "--dynamic", tmp_path / "libgradsamp.so"))
    assert "libc" in needed
    assert all(re.fullmatch(r"libc|libm|libdl|librt|libpthread|ld-linux.*", name) for name in needed)


def test_cmake_builds_c_and_cpp_from_a_moved_folder(tmp_path):
    moved = shutil.copytree(prefix(), tmp_path / "moved folder")
    run("cmake", "-S", CONSUMER, "-B", tmp_path / "build", f"-DCMAKE_PREFIX_PATH={moved}")
    run("cmake", "--build", tmp_path / "build")
    assert solved_on(run(tmp_path / "build/solve_c")) == solved_on(run(tmp_path / "build/solve_cpp"))


def test_a_host_with_sanitizers_passes(tmp_path):
    solved_on(run(compile_c(tmp_path / "solve", "-fsanitize=address,undefined", CONSUMER / "solve.c")))


def test_pkg_config_knows_the_version():
    assert run("pkg-config", "--modversion", prefix() / "lib/pkgconfig/gradsamp.pc").strip() == version()


@on_x86
def test_the_widest_vector_path_runs(consumer):
    flags = Path("/proc/cpuinfo").read_text().split()
    widest = "Vector512" if "avx512vl" in flags else "Vector256" if "avx2" in flags else "Vector<T>"
    assert solved_on(run(consumer, env={"GRADSAMP_MAX_LEVEL": None})).startswith(widest)


@on_x86
def test_the_level_can_be_capped(consumer):
    assert solved_on(run(consumer, env={"GRADSAMP_MAX_LEVEL": "x86-64"})).startswith("Vector<T>")
    assert "GRADSAMP_MAX_LEVEL is 'avx'" in run(consumer, env={"GRADSAMP_MAX_LEVEL": "avx"}, status=3)


@on_x86
@with_qemu
@pytest.mark.parametrize("cpu, path", [
    ("Haswell", "Vector256"), ("Haswell,-bmi2", "Vector<T>"), ("Haswell,-xsave", "Vector<T>"),
    ("SandyBridge", "Vector<T>"), ("qemu64", "Vector<T>"),
])
def test_a_lesser_processor_gets_a_narrower_path(consumer, cpu, path):
    assert solved_on(run(QEMU, "-cpu", cpu, consumer)).startswith(path)


@on_x86
@with_qemu
def test_a_processor_below_the_only_level_gets_an_error(consumer, tmp_path):
    run(ROOT / "native/build.sh", tmp_path / "v4 only", "x86-64-v4")
    library = shutil.copy(tmp_path / "v4 only/lib/libgradsamp.so", tmp_path)
    output = run(QEMU, "-cpu", "Haswell", "-E", f"LD_PRELOAD={library}", consumer, status=3)
    assert output.startswith(f"{version()}\nerror: This processor is of level x86-64-v3")


@on_x86
@pytest.mark.skipif(not all(map(shutil.which, [ARM_CC, ARM_QEMU])), reason=f"it takes {ARM_CC} and {ARM_QEMU}")
def test_a_cross_build_runs_on_arm64(tmp_path):
    run(ROOT / "native/build.sh", tmp_path, env={"CC": ARM_CC, "GRADSAMP_LEVELS": None, "RunAnalyzers": "false"})
    run(ARM_CC, CONSUMER / "solve.c", "-Iinclude", "-Llib", "-lgradsamp", "-Wl,-rpath,$ORIGIN/lib", cwd=tmp_path)
    assert solved_on(run(ARM_QEMU, "-L", "/usr/aarch64-linux-gnu", tmp_path / "a.out")).startswith("Vector<T>")


def test_an_unknown_level_is_refused(tmp_path):
    assert "'avx' is not a level" in run(ROOT / "native/build.sh", tmp_path, "avx", status=1)


@pytest.mark.skipif("GRADSAMP_MKL_PATH" not in os.environ, reason="GRADSAMP_MKL_PATH is not set")
def test_mkl_is_used_where_it_is(consumer):
    solved_on(run(consumer, "mkl"), backend="mkl")
    solved_on(run(consumer, "automatic"), backend="mkl")


def test_an_incomplete_mkl_is_an_error_only_on_demand(consumer, tmp_path):
    (tmp_path / "libmkl_rt.so").write_text("not a library")
    env = {"GRADSAMP_MKL_PATH": tmp_path, "MKLROOT": None, "LD_LIBRARY_PATH": None}
    if "libmkl_rt" in run("/sbin/ldconfig", "--print-cache"):
        pytest.skip("the system has an MKL of its own")
    solved_on(run(consumer, "automatic", env=env))
    assert "MKL cannot be used" in run(consumer, "mkl", env=env, status=3)


@pytest.mark.parametrize("index", range(len(code_blocks("docs/c.md", "c"))))
def test_the_manuals_programs(index, tmp_path):
    code, output = code_blocks("docs/c.md", "c")[index]
    (tmp_path / "main.c").write_text(code)
    assert run(compile_c(tmp_path / "main", "-Wno-unused-parameter", tmp_path / "main.c")) == output


def test_the_manuals_build_lines(tmp_path):
    code, output = code_blocks("docs/c.md", "c")[0]
    (tmp_path / "fit.c").write_text(code)
    (tmp_path / "CMakeLists.txt").write_text(code_blocks("docs/c.md", "cmake")[0][0])
    scripts = [script for script, _ in code_blocks("docs/c.md", "sh")]
    assert len(scripts) == 2
    for script in scripts:
        assert run("sh", "-ec", script, cwd=tmp_path, env={"PREFIX": prefix()}).endswith(output)
