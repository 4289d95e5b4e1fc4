"""Runs the plain code of a report on a template's stand-in, with its planted fault and without.

python3 plain_code.py REPORT FAULTY_ADAPTER SOUND_ADAPTER
"""

import re
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path

# What to drop from each kind of adapter to leave its stand-in, what goes around the code in its
# place, and how to run the result.
LANGUAGES = {
    ".py": (r"from sparsecheck .*?check\.serve\(\)\n|if __name__.*", "%s", "python3 Main.py"),
    ".mjs": (
        r"import .*?;|/\*\* @type \{SparseCheck.*?check\.serve\(\);",
        "%s",
        "node Main.mjs",
    ),
    ".java": (
        r"public static void main.*?check\.serve\(\);\n  \}|\}\s*\Z",
        "public static void main(String[] unused) throws Exception {\n%s}}",
        "java Main.java",
    ),
    ".cpp": (
        r'#include "sparsecheck.hpp"|int main\(\).*',
        "#include <iostream>\nint main() {\n%s}",
        "c++ -std=c++17 -o main Main.cpp && ./main",
    ),
    ".rs": (
        r"\A.*?(?=/// Delete this)",
        "fn main() {\n%s}",
        "rustc --edition 2021 -A warnings -o main Main.rs && ./main",
    ),
}


def run(code: str, adapter: str, suffix: str) -> tuple[int, str]:
    dropped, around, command = LANGUAGES[suffix]
    program = re.sub(dropped, "", adapter, flags=re.DOTALL) + "\n" + around % code
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "Main" + suffix).write_text(program, encoding="utf-8")
        ran = subprocess.run(f"{{ {command}; }} 2>&1", shell=True, cwd=folder, capture_output=True)
    return ran.returncode, ran.stdout.decode()


def main() -> None:
    report, faulty, sound = (Path(it).read_text(encoding="utf-8") for it in sys.argv[1:])
    block = re.search(r"^  code(  .*?\n)\n", report, re.MULTILINE | re.DOTALL)
    assert block, f"there is no code in:\n{report}"
    code = textwrap.dedent(" " * len("  code") + block[1])
    ending = re.search(r"expected: (.*)\n.*seen: +(.*)", code)
    assert ending, code

    suffix = Path(sys.argv[2]).suffix
    (status, right), (failure, wrong) = run(code, sound, suffix), run(code, faulty, suffix)
    outcome = f"{code}\nThe sound set printed:\n{right}\nThe faulty set printed:\n{wrong}"
    assert status == 0, outcome
    assert (failure != 0) == (ending[1] == "the call returns"), outcome
    assert right != wrong, outcome
    for said, printed in zip(ending.groups(), (right, wrong)):
        if number := re.fullmatch(r"(size =|\d+ has the payload) (\d+)", said):
            assert re.findall(r"\d+", printed)[-1] == number[2], outcome
        if re.fullmatch(r"\d+ is a member", said):
            assert re.search(r"(true|1)\s*\Z", printed, re.IGNORECASE), outcome
    print(f"  and so does its plain code: expected {ending[1]}; seen {ending[2]}")


if __name__ == "__main__":
    main()
