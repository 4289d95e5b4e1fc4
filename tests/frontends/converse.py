"""Holds a probe to conversation.txt, and with the argument `operations` to operations.txt.

The probes use the calls that no example adapter does.

python3 converse.py COMMAND...
"""

import json
import re
import subprocess
import sys
from pathlib import Path


def converse(file: str, command: list[str], noise: str) -> None:
    lines = Path(__file__).with_name(file).read_text().splitlines()
    turns = [line.split(" => ") for line in lines if line and not line.startswith("#")]
    requests = "".join(f"{request}\n\n" for request, _ in turns)
    ran = subprocess.run(command, input=requests, capture_output=True, text=True, timeout=30)
    assert (ran.returncode, ran.stderr) == (0, noise), ran
    for (request, text), line in zip(turns, ran.stdout.splitlines(), strict=True):
        expected, reply = json.loads(text), json.loads(line)
        for unordered in reply.keys() & {"events", "shows", "operations"}:
            reply[unordered].sort(key=lambda it: it["name"] if isinstance(it, dict) else it)
        if "visited" in reply:
            del reply["visited"][4:]
        if "broken" in reply:
            # Each language has its own way to write an exception.
            reply["broken"] = [re.sub(r"\(.*unlucky.*", "(unlucky)", it) for it in reply["broken"]]
        if "error" in expected and expected["error"] in reply.get("error", ""):
            reply["error"] = expected["error"]
        assert reply == expected, f"{request}: {line}"


if __name__ == "__main__":
    converse("conversation.txt", sys.argv[1:], noise="noise\n")
    converse("operations.txt", [*sys.argv[1:], "operations"], noise="")
