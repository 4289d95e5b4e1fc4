"""Holds a probe to conversation.txt. The probes use the calls that no example adapter does.

python3 converse.py COMMAND...
"""

import json
import subprocess
import sys
from pathlib import Path


def main() -> None:
    lines = Path(__file__).with_name("conversation.txt").read_text().splitlines()[1:]
    turns = [line.split(" => ") for line in lines]
    requests = "".join(f"{request}\n\n" for request, _ in turns)
    ran = subprocess.run(sys.argv[1:], input=requests, capture_output=True, text=True, timeout=30)
    assert (ran.returncode, ran.stderr) == (0, "noise\n"), ran
    for (request, text), line in zip(turns, ran.stdout.splitlines(), strict=True):
        expected, reply = json.loads(text), json.loads(line)
        for unordered in reply.keys() & {"events", "shows"}:
            reply[unordered].sort()
        if "visited" in reply:
            del reply["visited"][4:]
        if "error" in expected and expected["error"] in reply.get("error", ""):
            reply["error"] = expected["error"]
        assert reply == expected, f"{request}: {line}"


if __name__ == "__main__":
    main()
