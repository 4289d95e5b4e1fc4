"""Holds a program to a table of verdicts, and `cases` to the order in which sets are disposed of.

python3 judge.py SPARSECHECK TABLE LANGUAGE COMMAND...
"""

import json
import re
import subprocess
import sys
from pathlib import Path

BRIEFLY = ["--driver=random", "--max-n=12", "--seed=1", "--jobs=1"]
STEPS = {"verdicts.txt": 400, "algebra.txt": 2000}
FRAME_OF_A_LOOP = r"sparsecheck\.(py|mjs)|SparseCheck\.java"
# The sets are numbered as they are made.
LIFETIMES = {
    "init 1": ["trail made", "set 0 made"],
    "save": [],
    "new": ["set 1 made"],
    "restore": ["set 1 gone"],
    "init 2": ["set 0 gone", "trail gone", "trail made", "set 2 made"],
    "# the end of input": ["set 2 gone", "trail gone"],
}


def run(command: list[str], requests: str = "") -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, input=requests, capture_output=True, text=True, timeout=60)


def check_verdicts(sparsecheck: str, table: str, language: str, command: list[str]) -> None:
    lines = Path(__file__).with_name(table).read_text().splitlines()
    rows = [line.split(maxsplit=3) for line in lines if line and not line.startswith("#")]
    for case, languages, status, words in rows:
        if languages == "all" or language in languages.split(","):
            options = [*BRIEFLY, f"--steps={STEPS[table]}", "--corpus", case]
            ran = run([sparsecheck, "check", *options, "--", *command, case])
            output = ran.stdout + ran.stderr
            assert ran.returncode == int(status) and words in output, f"{case}:\n{output}"
            assert status == "2" or not re.search(FRAME_OF_A_LOOP, output), f"{case}:\n{output}"


def check_lifetimes(command: list[str]) -> None:
    ran = run([*command, "lifetimes"], "\n".join(LIFETIMES))
    expected = [line for lines in LIFETIMES.values() for line in lines]
    assert (ran.returncode, ran.stderr.splitlines()) == (0, [*expected, "served"]), ran


def check_failed_disposal(command: list[str]) -> None:
    """Set 3 throws as it goes: at the next start, or else at the end of input."""
    at_start = run([*command, "lifetimes"], "init 1\n" * 5)
    reply = json.loads(at_start.stdout.splitlines()[-1])
    assert list(reply) == ["error"] and "unlucky" in reply["error"], at_start
    at_end = run([*command, "lifetimes"], "init 1\n" * 4)
    assert at_end.returncode != 0 and "unlucky" in at_end.stderr, at_end


def main() -> None:
    sparsecheck, table, language, *command = sys.argv[1:]
    check_verdicts(sparsecheck, table, language, command)
    if table != "verdicts.txt":
        return
    check_lifetimes(command)
    # A destructor that throws ends the process, whatever the loop does.
    if language != "cpp":
        check_failed_disposal(command)


if __name__ == "__main__":
    main()
