"""Sweeps in real processes: interrupted, killed, out of disk, and on a cluster."""

import contextlib
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import psutil
import pytest
from support import MODELS, command, model, write_table

import optsel

pytestmark = pytest.mark.skipif(os.name != "posix", reason="these tests use POSIX signals")
POINTS = 500
VARY = f"conditions.load_factor=0.2:1.5:{POINTS}"


def line(path, *more):
    return ["sweep", str(MODELS / "shortest.yaml"), "--vary", VARY, "--out", str(path), *more]


def started(arguments, **options):
    return subprocess.Popen(
        [sys.executable, "-m", "optsel", *arguments],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        **options,
    )


def rows_in(path):
    return path.read_bytes().count(b"\n") - 1 if path.exists() else 0


def until(condition):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    path = tmp_path_factory.mktemp("whole") / "s.csv"
    command(*line(path, "--workers", "1"))
    assert list(pd.read_csv(path)["point"]) == list(range(POINTS))
    return path.read_bytes()


def gone(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


@pytest.mark.parametrize(
    ("stop", "workers"), [(signal.SIGINT, "1"), (signal.SIGINT, "2"), (signal.SIGKILL, "2")]
)
def test_a_stopped_sweep_resumes_with_each_point_once_and_leaves_no_workers(
    tmp_path, expected, stop, workers
):
    path = tmp_path / "s.csv"
    process = started(
        line(path, "--workers", workers),
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    until(lambda: rows_in(path) >= 5)
    children = psutil.Process(process.pid).children(recursive=True)
    process.send_signal(stop)
    assert "Traceback" not in process.communicate(timeout=60)[1]
    assert process.returncode != 0
    assert 5 <= rows_in(path) < POINTS
    until(lambda: all(map(gone, children)))
    assert command(*line(path, "--resume", "--workers", "1")).code == 0
    assert path.read_bytes() == expected


def test_a_dead_worker_is_replaced(tmp_path, expected):
    path = tmp_path / "s.csv"
    process = started(line(path, "--workers", "2"))
    until(lambda: rows_in(path) >= 5)
    next(
        c for c in psutil.Process(process.pid).children() if "LokyProcess" in " ".join(c.cmdline())
    ).kill()
    process.communicate(timeout=120)
    assert (process.returncode, path.read_bytes()) == (0, expected)


def test_a_full_disk_keeps_the_finished_rows(tmp_path, expected):
    import resource

    path = tmp_path / "s.csv"
    process = started(
        line(path, "--workers", "1"),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000)),
    )
    assert "add --resume" in process.communicate(timeout=60)[1]
    assert (process.returncode, expected.startswith(path.read_bytes()), rows_in(path) > 30) == (
        2,
        True,
        True,
    )
    assert command(*line(path, "--resume", "--workers", "1")).code == 0
    assert path.read_bytes() == expected


def test_two_sweeps_cannot_write_one_file(tmp_path):
    import fcntl

    with open(tmp_path / "s.csv", "w") as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        assert "another sweep" in command(*line(tmp_path / "s.csv", "--force")).err


def test_a_script_without_a_main_guard_runs_once(tmp_path):
    (tmp_path / "script.py").write_text(
        f"import optsel\nprint('started')\nstudy = optsel.load({str(MODELS / 'shortest.yaml')!r})\n"
        "print(len(optsel.sweep(study, {'require.life': range(1000, 9000, 1000)}, workers=2)))\n"
    )
    done = subprocess.run(
        [sys.executable, tmp_path / "script.py"], capture_output=True, text=True, timeout=100
    )
    assert (done.stdout, done.stderr) == ("started\n8\n", "")


def test_any_executor_serves():
    study, vary = model("six_bearing_gearbox"), {"limits.power_loss": [60, 68, 70, 72, 80]}
    with ThreadPoolExecutor(3) as executor:
        assert optsel.sweep(study, vary, executor=executor).equals(optsel.sweep(study, vary))


def test_progress_shows_on_a_terminal_only(tmp_path):
    import pty

    reader, terminal = pty.openpty()
    arguments = [sys.executable, "-m", "optsel", *line(tmp_path / "s.csv", "--workers", "1")]
    process = subprocess.Popen(
        arguments, stdout=subprocess.DEVNULL, stderr=terminal, env=os.environ | {"TERM": "xterm"}
    )
    os.close(terminal)
    shown = b""
    with contextlib.suppress(OSError):
        while chunk := os.read(reader, 4096):
            shown += chunk
    assert process.wait() == 0
    assert b"points" in shown and b"left" in shown
    assert command("sweep", MODELS / "shortest.yaml", "--vary", "require.life=1,2").err == ""


@contextlib.contextmanager
def cluster(folder):
    """Start a scheduler and two workers on loopback, each in a folder of its own."""
    from distributed import Client

    file, dask = folder / "scheduler.json", [sys.executable, "-m", "dask"]
    local = [
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        file,
    ]
    lines = [
        [*dask, "scheduler", "--port", "0", *local],
        *[[*dask, "worker", "--nthreads", "2", "--no-nanny", *local]] * 2,
    ]
    folder.mkdir()
    processes = [subprocess.Popen(own, cwd=folder, stderr=subprocess.DEVNULL) for own in lines]
    try:
        with Client(scheduler_file=str(file), timeout=90) as client:
            client.wait_for_workers(2, timeout=90)
            yield client, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_needs_no_shared_files_and_survives_a_killed_worker(tmp_path, expected):
    prices = write_table(tmp_path / "p.csv", [{"designation": 6315, "price": 5}])
    study, path = model("shortest", prices=prices), tmp_path / "s.csv"
    os.remove(prices)
    with cluster(tmp_path / "cluster") as (client, workers):
        assert list(optsel.sweep(study, {"require.life": [1e4, 2e4]}, executor=client)["cost"]) == [
            5,
            5,
        ]
        assert (
            optsel.batch([study, model("motor")], executor=client)
            .studies["shortest"]
            .totals["cost"]
            == 5
        )
        process = started(line(path, "--scheduler", client.scheduler.address))
        until(lambda: rows_in(path) >= 5)
        workers[0].kill()
        assert rows_in(path) < POINTS
        process.communicate(timeout=120)
    assert (process.returncode, path.read_bytes()) == (0, expected)
