"""Past a stated limit the command refuses, with its cause, within 4 GB of memory."""

import json
import subprocess
import sys
import zipfile

import pytest

from tests.servers import FOGGARA, clean_environment
from tests.support import CASES, ROOT, load_case

resource = pytest.importorskip("resource", reason="needs POSIX limits")
pytestmark = pytest.mark.slow
CAP_BYTES = 4 * 2**30


def huge(path):
    with path.open("wb") as file:
        file.truncate(5 * 2**30)  # sparse: it takes no room


def deep(path):
    path.write_text('{"inputs":' + "[" * 1_000_000 + "]" * 1_000_000 + "}")


def bomb(path, filling=b"    ", megabytes=257):
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("project.json", "w") as member,
    ):
        member.write(b'{"history":[')
        for _ in range(megabytes):
            member.write(filling * 2**18)


def swarm(path):
    bomb(path, b"[], ", 32)


def crowded(path):
    path.write_text("[JUNCTIONS]\n" + "".join(f"J{number} 0\n" for number in range(200_001)))


def surge(**changes):
    case = load_case("valve-closure")
    return lambda path: path.write_text(json.dumps(case | {"inputs": case["inputs"] | changes}))


@pytest.mark.parametrize(
    ("command", "write", "cause"),
    [
        ("calc big.json", huge, "limit of 64 MB"),
        ("solve big.inp", huge, "limit of 64 MB"),
        ("solve crowded.inp", crowded, "at most 200"),
        ("calc deep.json", deep, "more than 64 levels"),
        ("calc long.json", surge(duration_s=1e9), "duration_s"),
        ("calc nan.json", surge(length_m=float("nan")), "length_m"),
        ("report bomb.foggara --out out.pdf", bomb, "limit of 256 MB"),
        ("report swarm.foggara --out out.pdf", swarm, "JSON holds more than"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_command_refuses(tmp_path, command, write, cause):
    write(tmp_path / command.split()[1])
    finished = subprocess.run(
        [*FOGGARA, *command.split(), "--lang", "en"],
        cwd=tmp_path,
        env=clean_environment(PYTHONPATH=str(ROOT), OPENBLAS_NUM_THREADS="1"),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP_BYTES, CAP_BYTES)),
        capture_output=True,
        encoding="utf-8",
        timeout=120,
    )
    assert (finished.returncode, finished.stdout) == (2, ""), finished.stderr
    assert cause in finished.stderr
    assert "Traceback" not in finished.stderr
    assert [path.name for path in tmp_path.iterdir()] == [command.split()[1]]


def test_what_a_c_library_prints_stays_out_of_the_json():
    noisy = "import ctypes, config.cli; ctypes.CDLL(None).puts(b'noise'); config.cli.main()"
    finished = subprocess.run(
        [sys.executable, "-c", noisy, "calc", CASES / "head-loss-colebrook.json"],
        cwd=ROOT,
        env=clean_environment(PYTHONUNBUFFERED=""),
        capture_output=True,
        encoding="utf-8",
    )
    assert json.loads(finished.stdout)["results"]
    assert finished.stderr == "noise\n"
