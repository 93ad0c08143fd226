"""A call is a good guest in the interpreter. No test here depends on how fast the machine is."""

import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import pytest

import cycterm

linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
PRELUDE = """
import os, signal, threading, time, cycterm

def threads():
    # The kernel may list a thread for a moment after it has been joined.
    time.sleep(0.1)
    return len(os.listdir("/proc/self/task"))
"""


def test_other_threads_run_during_a_call(collatz: str) -> None:
    search = threading.Thread(target=cycterm.prove, args=[collatz], kwargs={"mode": "string", "timeout": 1})
    search.start()
    calls = 0
    while search.is_alive():
        calls += 1
    assert calls > 10_000


def test_several_threads_get_their_own_answers() -> None:
    rules = [[("a" * n + "b", "b" + "a" * (n - n % 2))] for n in range(1, 41)]
    with ThreadPoolExecutor(8) as pool:
        assert [result.answer for result in pool.map(cycterm.prove, rules)] == ["YES", "NO"] * 20


@linux
def test_a_call_prints_nothing_and_leaves_no_thread(python: Callable[[str], str], collatz: str) -> None:
    calls = f"cycterm.prove('aa -> bc, bb -> ac, cc -> ab'); cycterm.prove({collatz!r}, mode='string', timeout=1)"
    assert python(f"{PRELUDE}\n{calls}\nprint(threads())") == "1\n"


@linux
def test_ctrl_c_ends_a_search_that_has_no_time_limit(python: Callable[[str], str], collatz: str) -> None:
    code = f"""
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.setitimer(signal.ITIMER_REAL, 0.3)
try:
    cycterm.prove({collatz!r}, mode='string', timeout=float("inf"))
except KeyboardInterrupt:
    print(cycterm.prove("ab -> ba").answer)
"""
    assert python(PRELUDE + code) == "NO\n"


@linux
def test_calls_work_after_a_fork_in_the_middle_of_one(python: Callable[[str], str], collatz: str) -> None:
    code = f"""
import warnings
warnings.simplefilter("ignore", DeprecationWarning)
threading.Thread(target=lambda: cycterm.prove({collatz!r}, mode='string', timeout=300), daemon=True).start()
for _ in range(10):
    time.sleep(0.03)
    if os.fork() == 0:
        os._exit(cycterm.prove("aa -> aba", strategy="matrix").answer != "YES")
    assert os.wait()[1] == 0
"""
    assert python(PRELUDE + code) == ""


def test_the_memory_of_the_interpreter_does_not_count(python: Callable[[str], str]) -> None:
    code = """
import cycterm
ballast = b"x" * (400 << 20)
print(cycterm.prove("aa -> bc, bb -> ac, cc -> ab", mode="string", memory=200, strategy="natural", timeout=250).answer)
"""
    assert python(code) == "YES\n"


@linux
def test_memory_does_not_grow_with_the_number_of_calls(python: Callable[[str], str]) -> None:
    code = """
import resource, cycterm
def peak_after(calls):
    for n in range(calls):
        str(cycterm.prove([([n, "a"], ["a", n]), ("aa", "")], mode="string"))
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(-peak_after(200) + peak_after(2000))
"""
    assert int(python(code)) < 2048
