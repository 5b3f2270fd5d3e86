"""An office at work, on loopback: `python -m benchmarks.office [users|workers]`.

With `DATABASE_URL`, on a scratch database of that PostgreSQL server and a Redis of its own;
without, on SQLite and the file queue.
"""

import argparse
import json
import multiprocessing
import os
import random
import signal
import statistics
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any

from benchmarks.measure import print_machine, print_result
from calcnote.registry import discover, get_calculation
from config.supervisor import startup
from tests.servers import FOGGARA, RedisServer, Server, Service, fetch, scratch_database, until
from tests.support import load_case

USERS, TEAM, SECONDS = 20, 4, 120
MOST_ROUNDS = 2000  # for one user
THINKING_S = 0.5  # at most, between two rounds
BATCH, PAIRS, LEAST_SPEED_UP = 16, 5, 1.6
PENDING = ("waiting", "queued", "running")


class Engineer:
    """An account in a project, seen through the API."""

    def __init__(self, url: str, token: str, project: int, variant: int) -> None:
        self.base, self.variant = f"{url}/api/v1/projects/{project}/", f"variants/{variant}/"
        self.headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
        self.waits: list[float] = []

    def ask(self, method: str, path: str, body: Any = None, may_conflict: bool = False) -> Any:
        began, data = time.perf_counter(), None if body is None else json.dumps(body).encode()
        status, answer = fetch(self.base + path, data, self.headers, method)
        self.waits.append(time.perf_counter() - began)
        if status == 409 and may_conflict:
            return None
        if status not in (200, 201, 202):
            raise RuntimeError(f"{method} {path}: {status} {answer[:200]!r}")
        return json.loads(answer)

    def add_sheet(self, case_name: str, **changes: Any) -> Any:
        case = load_case(case_name)
        body = {"calculation": case["calculation"], "inputs": case["inputs"] | changes}
        return self.ask("POST", f"{self.variant}sheets/", body)

    def finished(self, run_id: int) -> Any:
        def ended() -> Any:
            run = self.ask("GET", f"runs/{run_id}/")
            return time.sleep(0.3) if run["status"] in PENDING else run

        run = until(ended, f"run {run_id}")
        if run["status"] == "failed":
            raise RuntimeError(f"run {run_id}: {run['problems']}")
        return run

    def solve(self, sheet_id: int) -> Any:
        return self.finished(self.ask("POST", f"sheets/{sheet_id}/runs/", {})["id"])


class Site:
    def __init__(self, folder: Path, stack: ExitStack) -> None:
        self.folder, self.variables = folder, {"FOGGARA_DATA": str(folder / "data")}
        os.environ.pop("REDIS_URL", None)
        if server := os.environ.get("DATABASE_URL"):
            broker = RedisServer(folder)
            broker.start()
            stack.callback(broker.stop)
            database = stack.enter_context(scratch_database(server))
            self.variables |= {"DATABASE_URL": database, "REDIS_URL": broker.url}
        os.environ.update(self.variables)
        startup.start_django(None)
        startup.migrate()
        web = Server([*FOGGARA, "web", "--port", 0], folder / "web.log", **self.variables)
        self.url = stack.enter_context(web).url

    @contextmanager
    def workers(self, count: int) -> Iterator[None]:
        from config.supervisor import presence

        command = [*FOGGARA, "worker", *["--queue", "quick"] * count]
        with Service(command, self.folder / "workers.log", **self.variables):
            until(lambda: len(presence.register().names()) == count, "the workers")
            yield

    def team(self, name: str, size: int) -> list[Engineer]:
        from projects.accounts.tokens import create_token
        from projects.models import Role, User
        from projects.study.projects import create_project

        users = [User.objects.create_user(f"{name}-{number}") for number in range(size)]
        project = create_project(users[0], name=name)
        for user in users[1:]:
            project.memberships.create(user=user, role=Role.EDITOR)
        place = project.pk, project.variants.get().pk
        return [Engineer(self.url, create_token(user, name)[1], *place) for user in users]


def _work(user: Engineer, seat: int, network: Any, main: Any, deadline: float) -> Counter[str]:
    """Lengthen by a metre the team's main, which all fight over, and a pipe of one's own; solve."""
    tally: Counter[str] = Counter()
    rows, sheet = f"datasets/{network['dataset']}/tables/pipes/", f"sheets/{main['id']}/"
    pipe, chance = user.ask("GET", rows)["results"][seat], random.Random(seat)
    for _ in range(MOST_ROUNDS):
        if time.monotonic() > deadline:
            break
        try:
            seen = user.ask("GET", sheet)
            longer = {"length_m": seen["inputs"]["length_m"] + 1}
            saved = user.ask("PATCH", sheet, {"version": seen["version"], "inputs": longer}, True)
            tally["edits" if saved else "conflicts"] += 1
            pipe["length_m"] += 1
            user.ask("PATCH", f"{rows}{pipe['id']}/", {"row": {"length_m": pipe["length_m"]}})
            tally["edits"] += 1
            for solved in (main, network):
                # A run is cancelled when a colleague asks for one on newer inputs.
                tally[user.solve(solved["id"])["status"]] += 1
            user.ask("GET", f"{user.variant}study/")
        except (RuntimeError, AssertionError) as error:
            tally["errors"] += 1
            print(error)
        time.sleep(chance.uniform(0, THINKING_S))
    return tally


def _metres(user: Engineer, network: Any, main: Any) -> float:
    pipes = user.ask("GET", f"datasets/{network['dataset']}/tables/pipes/")["results"]
    laid = user.ask("GET", f"sheets/{main['id']}/")["inputs"]["length_m"]
    return laid + sum(pipe["length_m"] for pipe in pipes)


def twenty_users(site: Site) -> bool:
    teams = [site.team(f"team{number}", TEAM) for number in range(USERS // TEAM)]
    studies = [
        (team[0], team[0].add_sheet("network-bordj"), team[0].add_sheet("head-loss-colebrook"))
        for team in teams
    ]
    before = sum(_metres(*study) for study in studies)
    with site.workers(1), ThreadPoolExecutor(USERS) as pool:
        deadline = time.monotonic() + SECONDS
        working = [
            pool.submit(_work, user, seat, network, main, deadline)
            for team, (_, network, main) in zip(teams, studies, strict=True)
            for seat, user in enumerate(team)
        ]
        tally = sum((future.result() for future in working), Counter[str]())
    lost = tally["edits"] - round(sum(_metres(*study) for study in studies) - before)
    waits = [wait for team in teams for user in team for wait in user.waits]
    cuts = statistics.quantiles(waits, n=20)
    print(f"{len(waits)} requests: median {cuts[9]:.2f} s, 95 % under {cuts[18]:.2f} s")
    print(", ".join(f"{count} {what}" for what, count in sorted(tally.items())))
    detail = f"{tally['errors']} errors, {lost} of {tally['edits']} edits lost"
    met = tally["done"] > 0 and not (tally["errors"] or lost)
    return print_result(f"{USERS} users for {SECONDS} s", detail, "none", met)


def _batch_seconds(user: Engineer, sheets: list[Any]) -> float:
    """From the first request to the end of the last run, on the server's clock."""
    started = [user.ask("POST", f"sheets/{sheet['id']}/runs/", {}) for sheet in sheets]
    last = max(datetime.fromisoformat(user.finished(run["id"])["finished_at"]) for run in started)
    return (last - datetime.fromisoformat(started[0]["created_at"])).total_seconds()


def _compute_bare(changes: dict[str, float]) -> None:
    case = load_case("valve-closure")
    get_calculation(case["calculation"]).run(case["inputs"] | changes)


def _bare_seconds(processes: int, batch: list[dict[str, float]]) -> float:
    """The same work with no server, database or queue: all that this machine's cores can give."""
    context = multiprocessing.get_context("spawn")
    with context.Pool(processes, discover, [["hydraulics.calc"]]) as pool:
        pool.map(_compute_bare, batch[:4], 1)
        began = time.perf_counter()
        pool.map(_compute_bare, batch, 1)
        return time.perf_counter() - began


def two_workers(site: Site) -> bool:
    (user,) = site.team("batch", 1)
    batch = [{"closure_s": 2 + number / 10, "duration_s": 60} for number in range(BATCH)]
    sheets = [user.add_sheet("valve-closure", **changes) for changes in batch]

    def served(count: int) -> float:
        with site.workers(count):
            _batch_seconds(user, sheets[:4])  # loads the solvers
            return _batch_seconds(user, sheets)

    # A virtual machine's speed drifts from one minute to the next: each pair is timed together.
    bare, ratios = [], []
    for _ in range(PAIRS):
        alone, paired = served(1), served(2)
        ratios.append(alone / paired)
        bare.append(_bare_seconds(1, batch) / _bare_seconds(2, batch))
        print(f"{paired:.1f} s against {alone:.1f} s, × {ratios[-1]:.2f}; bare, × {bare[-1]:.2f}")
    ratio = statistics.median(ratios)
    detail = f"{ratio:.2f} times as fast; two bare processes, {statistics.median(bare):.2f}"
    target = f"at least {LEAST_SPEED_UP}"
    return print_result(f"Two workers on {BATCH} runs", detail, target, ratio >= LEAST_SPEED_UP)


def main() -> int:
    parts = {"users": twenty_users, "workers": two_workers}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=parts)
    chosen = parser.parse_args().part
    print_machine()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))  # so that the services are cleared away
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        site = Site(Path(folder), stack)
        met = [part(site) for name, part in parts.items() if chosen in (None, name)]
    return not all(met)


if __name__ == "__main__":
    sys.exit(main())
