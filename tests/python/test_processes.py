"""What takes a process of its own: signals, forks, a missing SciPy or library, and the manual's examples."""

import pytest

from native_support import code_blocks, run_python

PRELUDE = "import os, signal, sys, gradsamp, numpy as np\nfrom objectives import kinks\n"


@pytest.mark.parametrize("jac", [True, None])
def test_ctrl_c_is_never_lost(jac):
    # Signals that land while the library runs are raised on entry to a callback. The delays sweep over many such times.
    assert run_python(PRELUDE + f"""
signal.signal(signal.SIGALRM, signal.default_int_handler)
lost = []
sys.unraisablehook = hook = lost.append
solver, centre = gradsamp.Solver(1000, maxfev=5000), np.sin(np.arange(1000))
gradsamp.minimize(kinks, [0], jac=True)

def objective(x):
    if delays:
        signal.setitimer(signal.ITIMER_REAL, delays.pop())
    return kinks(x, centre) if {jac} else kinks(x, centre)[0]

caught = 0
for trial in range(1, 101):
    delays = [trial * 13e-6]
    try:
        solver.minimize(objective, np.zeros(1000), jac={jac}, callback=len)
    except KeyboardInterrupt:
        caught += 1
print(caught, len(lost), sys.unraisablehook is hook)
""") == "100 0 True\n"


def test_other_unraisable_exceptions_still_reach_their_hook():
    assert run_python(PRELUDE + """
class Noisy:
    def __del__(self):
        raise KeyError

sys.unraisablehook = lambda unraisable: print(unraisable.exc_type.__name__)
print(gradsamp.minimize(kinks, [0, 0], jac=True, maxiter=1, callback=lambda xk: Noisy()).nit)
""") == "KeyError\n1\n"


def test_forked_workers_solve_after_their_parent_has():
    assert run_python(PRELUDE + """
import multiprocessing, warnings
warnings.simplefilter("ignore", DeprecationWarning)  # Newer Pythons warn of any fork beside a thread.

def solve(n):
    for _ in range(100):
        gradsamp.Solver(300).close()  # Enough garbage to make the library collect it.
    return gradsamp.minimize(kinks, np.zeros(n), jac=True).fun

alone = list(map(solve, range(2, 6)))
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map_async(solve, range(2, 6)).get(300) == alone)
""") == "True\n"


@pytest.mark.parametrize("method", ["fork", "forkserver", "spawn"])
def test_workers_of_any_start_method_keep_their_output_and_leave(method, tmp_path):
    (tmp_path / "program.py").write_text(PRELUDE + f"""
import multiprocessing, warnings

def loud(x):
    print("called")
    return kinks(x)

if __name__ == "__main__":
    warnings.simplefilter("ignore", DeprecationWarning)
    multiprocessing.set_start_method("{method}")
    results = gradsamp.multistart(loud, [[0], [4], [2]], jac=True, maxfev=1, workers=2)
    print([result.fun for result in results], multiprocessing.active_children())
""")
    assert run_python(tmp_path / "program.py", PYTHONUNBUFFERED=None) == "called\n" * 3 + "[1.0, 1.0, 3.0] []\n"


def test_workers_without_a_main_guard_are_a_clear_error(tmp_path):
    (tmp_path / "program.py").write_text(PRELUDE + "gradsamp.multistart(kinks, [[0], [1]], jac=True, workers=2)")
    assert "TypeError: With workers, fun, jac and args must load" in run_python(tmp_path / "program.py", status=1)


def test_it_works_without_scipy():
    assert run_python("import sys; sys.modules['scipy'] = None\n" + PRELUDE + """
import pickle, warnings
seen = []
with warnings.catch_warnings(record=True) as raised:
    warnings.simplefilter("always")
    result = gradsamp.minimize(kinks, [0, 0], jac=True, gtol=1,
                               callback=lambda intermediate_result: seen.append(intermediate_result.fun))
result = pickle.loads(pickle.dumps(result))
print(type(result).__module__, result.success, result["x"].round(3), len(seen) == result.nit, hasattr(result, "hess"))
print(raised[0].category.__name__)
""") == "gradsamp._results True [1. 2.] True False\nOptimizeWarning\n"


@pytest.mark.parametrize("library", ["/nowhere/libgradsamp.so", "libm.so.6"])
def test_a_missing_or_wrong_library_is_a_clear_error(library):
    output = run_python(PRELUDE + "gradsamp.minimize(kinks, [0])", status=1, GRADSAMP_LIBRARY=library)
    assert library in output and "set GRADSAMP_LIBRARY" in output


@pytest.mark.parametrize("code, output", [
    pytest.param(*example, id=f"{page}-{index}")
    for page in ("python", "parallel") for index, example in enumerate(code_blocks(f"docs/{page}.md", "python"))])
def test_the_manuals_examples(code, output, tmp_path):
    # From a file, so that a worker process can load the example's functions.
    (tmp_path / "example.py").write_text(code)
    assert run_python(tmp_path / "example.py") == output
