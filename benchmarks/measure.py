"""Time whole processes side by side, so that a busy machine slows both alike."""

import os
import statistics
import subprocess
import sys
from typing import NamedTuple

# A small parent starts each process: a child's peak memory begins at that of the one that forked it.
LAUNCHER = """
import os, sys, time
started = time.perf_counter()
quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet), 0)
cpu = usage.ru_utime + usage.ru_stime
print(time.perf_counter() - started, cpu, usage.ru_maxrss, os.waitstatus_to_exitcode(status))
"""
ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}


class Cost(NamedTuple):
    """The wall time, CPU time and peak memory of one process with its workers."""

    seconds: float
    cpu_seconds: float
    megabytes: float


class Job(NamedTuple):
    """A command to time, whether it is pinned to one core, and the exit status that it must have."""

    command: list
    one_core: bool = False
    status: int = 0


def run_once(job):
    """Run a job with its output discarded, and return its cost."""

    def pin():
        if job.one_core and hasattr(os, "sched_setaffinity"):
            os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})

    command = [sys.executable, "-S", "-c", LAUNCHER, *map(str, job.command)]
    done = subprocess.run(
        command, capture_output=True, text=True, env=ENVIRONMENT, preexec_fn=pin, check=True
    )
    seconds, cpu, peak, status = done.stdout.split()
    if int(status) != job.status:
        raise SystemExit(f"{job.command} exited {status}:\n{done.stderr}")
    return Cost(float(seconds), float(cpu), int(peak) / (1e6 if sys.platform == "darwin" else 1e3))


def side_by_side(jobs, rounds):
    """Return the median cost of each job, over rounds in which they take turns."""
    costs = [[run_once(job) for job in jobs] for _ in range(rounds)]
    return [Cost(*map(statistics.median, zip(*column, strict=True))) for column in zip(*costs, strict=True)]
