"""Times one row. The contenders take turns, so that a ratio compares bursts that met the same machine."""

import array
import contextlib
import itertools
import json
import math
import os
import re
import select
import signal
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from installation import PROBLEMS, ROOT, Installation, UnavailableError
from rows import Rival, Row


@dataclass
class Score:
    """The seconds per unit of each round, for us and for one rival."""

    row: Row
    rival: Rival
    ours: list[float] = field(default_factory=list)
    theirs: list[float] = field(default_factory=list)
    difference: float = math.nan
    trouble: str = ""

    def ratios(self) -> list[float]:
        """Returns the quartiles of the rounds' ratios."""
        ratios = [theirs / ours for ours, theirs in zip(self.ours, self.theirs, strict=True)]
        return statistics.quantiles(ratios, n=4, method="inclusive")

    def verdict(self) -> str:
        if self.trouble:
            return "not run"
        if not self.difference <= self.rival.tolerance:
            return "DISAGREES"
        if self.rival.target is None:
            return ""
        return "met" if self.ratios()[1] >= self.rival.target else "SHORT"


def difference(ours: Sequence[float], theirs: Sequence[float]) -> float:
    """Returns the largest difference relative to our largest value, or infinity if the answers cannot be compared."""
    if not ours or len(ours) != len(theirs) or not all(map(math.isfinite, [*ours, *theirs])):
        return math.inf
    return max(abs(a - b) for a, b in zip(ours, theirs, strict=True)) / (max(map(abs, ours)) or 1)


def read_answer(path: Path) -> Sequence[float]:
    return array.array("d", path.read_bytes())


@contextlib.contextmanager
def started(command: list[str], log: Path, environment: dict[str, str]) -> Iterator[subprocess.Popen[str]]:
    """Starts a process, and ends it and its children on leaving."""
    with log.open("w") as errors:
        process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            text=True,
            env=environment,
            cwd=ROOT,
            start_new_session=True,
        )
    try:
        yield process
    finally:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def pin(processes: list[subprocess.Popen[str]]) -> None:
    """Moves every thread of some processes and their children to one core, since cores can differ in their load."""
    if not hasattr(os, "sched_setaffinity"):
        return
    sessions = {process.pid for process in processes}
    core = {max(os.sched_getaffinity(0))}
    for task in Path("/proc").glob("[0-9]*/task/*"):
        with contextlib.suppress(ProcessLookupError, PermissionError):
            if os.getsid(int(task.name)) in sessions:
                os.sched_setaffinity(int(task.name), core)


class Peer:
    """A rival's process, ready to be timed."""

    def __init__(self, score: Score, answer: Path, installation: Installation, stack: contextlib.ExitStack) -> None:
        self.score = score
        self.answer = answer
        self.log = installation.folder / re.sub(r"[^\w.+]", "", f"{score.rival.name}.log")
        command = [*installation.command(score.rival), score.rival.workload or score.row.workload, str(answer)]
        self.process = stack.enter_context(started(command, self.log, installation.peer_environment))
        while self.reply() != "ready":
            pass

    def reply(self) -> str:
        line = self.process.stdout.readline() if self.process.stdout else ""
        if not line:
            raise UnavailableError(f"it stopped; see {self.log}")
        return line.strip()

    def take_turn(self, seconds: float) -> None:
        if self.score.trouble:
            return
        try:
            print(seconds, file=self.process.stdin, flush=True)
            self.score.theirs.append(float(self.reply()))
        except (UnavailableError, OSError, ValueError) as error:
            self.score.trouble = str(error)


def run_jmh(
    row: Row, peers: list[Peer], exchange: Path, installation: Installation, rounds: int, seconds: float
) -> list[float]:
    """Runs our side, which pauses before each measurement while the peers take their turns."""
    results = exchange / "results.json"
    log = installation.folder / "jmh.log"
    command = [
        *installation.java,
        *row.arguments,
        f"-Dscoreboard.exchange={exchange}",
        "org.openjdk.jmh.Main",
        "-foe",
        "true",
    ]
    command += ["-p", f"workload={row.workload}", "-p", f"threads={row.threads}", "-i", str(rounds)]
    command += ["-r", f"{round(1000 * seconds)}ms", "-rf", "json", "-rff", str(results), "-o", str(log)]
    with contextlib.ExitStack() as stack:
        pipes = []
        for name in ("paused", "resume"):
            os.mkfifo(exchange / name)
            pipes.append(os.open(exchange / name, os.O_RDWR))
            stack.callback(os.close, pipes[-1])
        process = stack.enter_context(started(command, log.with_name("jmh-errors.log"), installation.environment))
        while process.poll() is None:
            if select.select([pipes[0]], [], [], 0.5)[0]:
                os.read(pipes[0], 1)
                if row.threads == 1:
                    pin([process, *(peer.process for peer in peers)])
                for peer in peers:
                    peer.take_turn(seconds)
                os.write(pipes[1], b"\n")
    if process.returncode != 0:
        raise UnavailableError(f"Lobatto's side failed; see {log}")
    return [1e-9 * score for score in json.loads(results.read_text())[0]["secondaryMetrics"]["units"]["rawData"][0]]


def start_peers(
    scores: list[Score], exchange: Path, installation: Installation, stack: contextlib.ExitStack
) -> list[Peer]:
    peers = []
    for index, score in enumerate(scores):
        try:
            peers.append(Peer(score, exchange / f"answer-{index}", installation, stack))
        except UnavailableError as error:
            score.trouble = str(error)
    return peers


def time_warm(
    row: Row, scores: list[Score], exchange: Path, installation: Installation, rounds: int, seconds: float
) -> None:
    with contextlib.ExitStack() as stack:
        peers = start_peers(scores, exchange, installation, stack)
        ours = run_jmh(row, peers, exchange, installation, rounds, seconds)
        for score in scores:
            score.ours = ours
        for peer in peers:
            peer.score.difference = difference(read_answer(exchange / "answer"), read_answer(peer.answer))


def time_programs(
    ours: Rival, scores: list[Score], exchange: Path, installation: Installation, rounds: int, seconds: float
) -> None:
    """Times a row in which our side, too, is a program that takes turns."""
    with contextlib.ExitStack() as stack:
        own = Peer(Score(scores[0].row, ours), exchange / "answer", installation, stack)
        peers = start_peers(scores, exchange, installation, stack)
        pin([peer.process for peer in (own, *peers)])
        for _ in range(rounds):
            for peer in (own, *peers):
                peer.take_turn(seconds)
        for peer in peers:
            peer.score.ours = own.score.theirs
            peer.score.trouble = peer.score.trouble or own.score.trouble
            peer.score.difference = difference(read_answer(own.answer), read_answer(peer.answer))


def time_process(command: list[str], environment: dict[str, str]) -> tuple[float, str]:
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, env=environment, check=False)
    if done.returncode != 0:
        raise UnavailableError(f"{command[0]} failed: {done.stderr.strip()[-200:]}")
    return time.perf_counter() - start, done.stdout


def time_launcher(
    problem: str, arguments: Sequence[str], exchange: Path, installation: Installation
) -> tuple[float, list[float]]:
    """Returns the seconds of a whole command, and its probe: for a sweep, that of the first member and the last."""
    command = [str(ROOT / "tools" / "lobatto"), "run", str(PROBLEMS / f"{problem}.toml"), "--json", "--no-plots"]
    command += ["--overwrite", "--out", str(exchange / "out"), *arguments]
    seconds, output = time_process(command, dict(os.environ))
    result = json.loads(output)
    ends = [result["members"][0], result["members"][-1]] if result["members"] else [result]
    return seconds, [each["report"]["probe"] for each in ends]


def time_command(
    row: Row, scores: list[Score], exchange: Path, installation: Installation, rounds: int, seconds: float
) -> None:
    """Times the launcher, start-up included, against warm peers. These take a turn before and after each run."""
    arguments = ["--no-fields", "--threads", "1", *row.arguments]
    time_launcher("small", [], exchange, installation)
    with contextlib.ExitStack() as stack:
        peers = start_peers(scores, exchange, installation, stack)
        for peer in peers:
            peer.take_turn(seconds)
        for _ in range(rounds):
            whole, answer = time_launcher(row.workload, arguments, exchange, installation)
            for peer in peers:
                peer.take_turn(seconds)
                peer.score.ours.append(whole / row.units)
                peer.score.difference = difference(answer, read_answer(peer.answer))
    for score in scores:
        score.theirs = [statistics.mean(pair) for pair in itertools.pairwise(score.theirs)]


def time_start(score: Score, exchange: Path, installation: Installation, rounds: int) -> None:
    """Times whole processes. A first round, which fills the caches of both, is left out."""
    theirs = [*installation.command(score.rival), score.row.workload]
    for turn in range(rounds + 1):
        our_time, answer = time_launcher("small", [], exchange, installation)
        their_time, their_output = time_process(theirs, installation.peer_environment)
        score.difference = difference(answer, [float(their_output.split()[-1])])
        if turn > 0:
            score.ours.append(our_time)
            score.theirs.append(their_time)


def contest(row: Row, installation: Installation, rounds: int, seconds: float) -> list[Score]:
    scores = [Score(row, rival) for rival in row.rivals]
    with tempfile.TemporaryDirectory() as exchange:
        try:
            if row.name == "start":
                time_start(scores[0], Path(exchange), installation, rounds)
            elif row.ours:
                time_programs(row.ours, scores, Path(exchange), installation, max(3, rounds // 3), seconds)
            elif row.units:
                time_command(row, scores, Path(exchange), installation, max(2, rounds // 3), 2 * seconds)
            else:
                time_warm(row, scores, Path(exchange), installation, rounds, seconds)
        except UnavailableError as error:
            for score in scores:
                score.trouble = score.trouble or str(error)
    return scores
