"""Holds each map of tracked.cpp to its shortest trace and its sentence, or to a pass.

python3 tracked.py SPARSECHECK PROGRAM
"""

import json
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from judge import BRIEFLY, run

CORRECT = [
    "plain",
    "swaps",
    "copies-last",
    "moves-to-itself",
    "keeps-junk",
    "statics",
    "other-views",
]
PUT = "init_empty 1; put 0 1"
REMOVE = f"{PUT}; remove 0"
FIRST = "the payload 1, made at step 2, was"
FAULTY = {
    "remove-destroys-twice": (REMOVE, f"{FIRST} destroyed twice"),
    "destructor-destroys-again": (REMOVE, f"{FIRST} destroyed twice"),
    "reads-destroyed": (PUT, f"{FIRST} used after it was destroyed"),
    "copies-destroyed": (PUT, f"{FIRST} used after it was destroyed"),
    "moves-destroyed": (PUT, f"{FIRST} used after it was destroyed"),
    "assigns-to-destroyed": (PUT, f"{FIRST} used after it was destroyed"),
    "assigns-to-raw-memory": (PUT, "a payload that was never made was used"),
    "leaves-a-hole": (
        "init_empty 2; put 0 1; put 1 1; remove 0",
        f"{FIRST} read after it was moved from",
    ),
    "destructor-leaks": (PUT, f"{FIRST} never destroyed"),
    "remove-leaks": (REMOVE, f"{FIRST} never destroyed"),
}


def check_correct(sparsecheck: str, program: str) -> None:
    for case in CORRECT:
        ran = run([sparsecheck, "check", *BRIEFLY, "--no-save", "--", program, case])
        assert ran.returncode == 0 and "pass:" in ran.stdout, ran


def check_faulty(sparsecheck: str, program: str) -> None:
    for case, (trace, sentence) in FAULTY.items():
        with TemporaryDirectory() as corpus:
            ran = run([sparsecheck, "check", "--corpus", corpus, "--", program, case])
            assert ran.returncode == 1 and sentence in " ".join(ran.stdout.split()), ran
            [pending] = Path(corpus).glob("pending/*.trace")
            steps = [line for line in pending.read_text().splitlines() if not line.startswith("#")]
            assert "; ".join(steps) == trace, ran


def check_replies(program: str) -> None:
    def faults(case: str, trace: str) -> dict[int, str]:
        """The errors by the number of their request. The end of input counts as one more."""
        ran = run([program, case], trace.replace("; ", "\n"))
        replies = dict(enumerate(map(json.loads, ran.stdout.splitlines()), start=1))
        errors = {number: it["error"] for number, it in replies.items() if "error" in it}
        for number, error in errors.items():
            assert replies[number] == {"error": error, "ownership": True}, ran
        assert ran.returncode == (1 if ran.stderr else 0), ran
        return errors | ({len(replies) + 1: ran.stderr.strip()} if ran.stderr else {})

    seven = "the payload 7, made at step 2, was"
    # Each start counts from 1 again, and a fault is reported once.
    trace = f"hello; {PUT}; init_empty 1; quiet put 0 7; quiet remove 0; put 0 1"
    assert faults("remove-destroys-twice", trace) == {6: f"{seven} destroyed twice"}
    # Only the look reads the hole.
    trace = "init_empty 3; put 0 7; put 1 8; quiet remove 0; put 2 9"
    assert faults("leaves-a-hole", trace) == {5: f"{seven} read after it was moved from"}

    trace = "init_empty 4; put 0 7; put 1 8; put 2 9; put 3 9"
    leak = {6: f"{seven} never destroyed, nor were 3 more"}
    assert faults("destructor-leaks", trace) == leak
    assert faults("destructor-leaks", f"{trace}; init_empty 1; init_empty 1") == leak
    # The static that this case makes at the same step does not count.
    trace = "init_empty 1; put 0 7; remove 0"
    assert faults("remove-leaks", trace) == {4: f"{seven} never destroyed"}
    assert faults("destructor-destroys-again", trace) == {4: f"{seven} destroyed twice"}


def main() -> None:
    sparsecheck, program = sys.argv[1:]
    check_correct(sparsecheck, program)
    check_faulty(sparsecheck, program)
    check_replies(program)


if __name__ == "__main__":
    main()
