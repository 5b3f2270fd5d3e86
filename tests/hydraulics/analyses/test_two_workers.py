"""One run, shared between two real Celery workers on PostgreSQL and Redis."""

from contextlib import ExitStack

import psycopg
import pytest

from tests.config.script import Script
from tests.config.test_compose import Deployment
from tests.hydraulics.networks import junction, pipe, source
from tests.servers import FOGGARA, Service, until

pytestmark = [pytest.mark.slow, pytest.mark.services]
PIPES = 500  # enough for two parts
# The run's own worker begins with the first part: it waits there for as long as the test says.
HOLD_THE_FIRST_PART = """
    SELECT pg_advisory_lock(1);
    CREATE FUNCTION held() RETURNS trigger LANGUAGE plpgsql
        AS 'BEGIN PERFORM pg_advisory_xact_lock(1); RETURN NEW; END';
    CREATE TRIGGER held BEFORE UPDATE ON projects_runpart
        FOR EACH ROW WHEN (NEW.index = 0) EXECUTE FUNCTION held()
"""


def long_main():
    """So wide that EPANET cannot solve it with some of its first pipes closed."""
    nodes = [source("N0", 60), *(junction(f"N{n + 1}", 0.01) for n in range(PIPES))]
    pipes = [
        pipe([f"N{n}", f"N{n + 1}"], id=f"P{n}", diameter_mm=500, roughness=0.1)
        for n in range(PIPES)
    ]
    return {"law": "colebrook", "nodes": nodes, "pipes": pipes, "loops": []}


def test_an_idle_worker_computes_part_of_another_worker_s_run(tmp_path, postgres_url, redis_server):
    deployment = Deployment(tmp_path, DATABASE_URL=postgres_url, REDIS_URL=redis_server.url)
    with ExitStack() as stack:
        for name in ("a", "b"):
            command = [*FOGGARA, "worker", "--queue", "long", "--data", tmp_path / name]
            stack.enter_context(Service(command, tmp_path / f"{name}.log", **deployment.variables))
        script = Script(stack.enter_context(deployment.start("web", "web")))
        with psycopg.connect(postgres_url, autocommit=True) as database:
            database.execute(HOLD_THE_FIRST_PART)
            run = script.start("network-loop-6", "criticality", **long_main())
            done = "SELECT index FROM projects_runpart WHERE done"
            assert until(lambda: database.execute(done).fetchall(), "the other worker") == [(1,)]
        assert script.finished(run)["status"] == "done"
        lost = script.get(f"{run}results/")["results"]["pipes"]
    beyond = {f"P{n}": 0.01 * (PIPES - n) for n in range(PIPES)}
    assert {name: row["lost_l_s"] for name, row in lost.items()} == pytest.approx(beyond, abs=1e-3)
