"""Keeps the notices of the code that storybound links in step with Cargo.lock.

    python .ci/notices.py          fails if they are stale
    python .ci/notices.py --write  rewrites LICENSE-THIRD-PARTY

It also fails unless pyproject.toml's licence names all that the wheel is bound by.
"""

import json
import re
import subprocess
import sys
import textwrap
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import tomllib

ROOT = Path(__file__).resolve().parents[1]
NOTICES = ROOT / "LICENSE-THIRD-PARTY"
TARGETS = ["x86_64-unknown-linux-gnu", "aarch64-apple-darwin", "x86_64-pc-windows-msvc"]
# Where a crate offers a choice, we take the first of these. Any other licence needs a
# person's decision, so it is an error.
ACCEPTED = ["MIT", "Apache-2.0", "BSD-3-Clause", "BSD-2-Clause", "Zlib", "Unicode-3.0"]
# Terms that the manifests leave out: of dejavu's font, and, by svg2pdf's NOTICE,
# of its colour profiles and of a few functions.
UNDECLARED = ["Bitstream-Vera", "CC0-1.0", "MPL-2.0"]
NOTICE_FILE = re.compile(r"licen[sc]e|copying|copyright|notice", re.IGNORECASE)
RULE = "=" * 80
PREFACE = """\
storybound's own code is under the MIT licence in LICENSE. Its binary and its
Python wheel also hold the DejaVu Sans font, whose notice is in LICENSE-DejaVu,
Rust's standard library (MIT, copyright The Rust Project Contributors), and the
crates below. Each is listed with the licence under which it is used, and is
followed by the notices that its package carries. Each one's source is published
as a Rust crate of that name.

This file is written by .ci/notices.py.
"""


@dataclass(frozen=True)
class Crate:
    name: str
    licences: list[str]
    authors: list[str]
    folder: Path

    def notices(self) -> list[str]:
        """The texts of its licence files, less Apache's where we chose another."""
        texts = []
        for path in sorted(self.folder.iterdir()):
            is_apache = "apache" in path.name.lower()
            is_declined = is_apache and "Apache-2.0" not in self.licences
            if path.is_file() and NOTICE_FILE.match(path.name) and not is_declined:
                lines = path.read_text(encoding="utf-8").strip("\r\n").splitlines()
                texts.append("\n".join(line.rstrip() for line in lines))
        return texts or [self.missing_notice()]

    def missing_notice(self) -> str:
        names = [re.sub(r"\s*<.*>", "", author) for author in self.authors]
        holders = ", ".join(names) or "its contributors"
        return textwrap.fill(
            f"This package carries no licence file. It is by {holders}, and the terms "
            f"of {' and '.join(self.licences)} stand elsewhere in this file.",
            len(RULE),
        )


def cargo(*arguments: str) -> str:
    command = ["cargo", *arguments, "--locked", "--quiet"]
    return subprocess.check_output(command, cwd=ROOT, encoding="utf-8")


def chosen_licences(name: str, expression: str) -> list[str]:
    """One licence from each group of alternatives in an SPDX expression."""
    chosen = []
    for group in expression.split(" AND "):
        offered = [part.strip("() ") for part in re.split(r" OR |/", group)]
        accepted = [licence for licence in ACCEPTED if licence in offered]
        if not accepted:
            sys.exit(f"{name} is under '{expression}', which ACCEPTED does not allow")
        chosen.append(accepted[0])
    return chosen


def linked_crates() -> list[Crate]:
    """The crates in the binary or the wheel. Macros and build tools are in neither."""
    tree = cargo(
        "tree",
        "--workspace",
        "--edges=normal,no-proc-macro",
        "--prefix=none",
        *(f"--target={target}" for target in TARGETS),
    )
    linked = set(re.findall(r"^(\S+) v(\S+)", tree, re.MULTILINE))
    platforms = (f"--filter-platform={target}" for target in TARGETS)
    metadata = json.loads(cargo("metadata", "--format-version=1", *platforms))
    crates = []
    for package in metadata["packages"]:
        name = package["name"]
        is_ours = package["id"] in metadata["workspace_members"]
        if (name, package["version"]) in linked and not is_ours:
            licences = chosen_licences(name, package["license"] or "")
            folder = Path(package["manifest_path"]).parent
            crates.append(Crate(name, licences, package["authors"], folder))
    return sorted(crates, key=lambda crate: (crate.name, crate.folder.name))


def notices(crates: list[Crate]) -> str:
    """Each text once, under the names of all the crates that carry it."""
    texts: dict[str, str] = {}
    carriers: dict[str, set[str]] = defaultdict(set)
    for crate in crates:
        for text in crate.notices():
            words = " ".join(text.split())
            texts.setdefault(words, text)
            carriers[words].add(f"{crate.name} ({' AND '.join(crate.licences)})")
    sections = [PREFACE]
    for words, text in texts.items():
        heading = "\n".join(sorted(carriers[words]))
        sections.append(f"{RULE}\n{heading}\n{RULE}\n\n{text}\n")
    return "\n".join(sections)


def check_wheel_licence(crates: list[Crate]) -> None:
    used = {licence for crate in crates for licence in crate.licences}
    in_order = [licence for licence in ACCEPTED if licence in used]
    expected = " AND ".join(in_order + UNDECLARED)
    manifest = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    if manifest["project"]["license"] != expected:
        sys.exit(f'pyproject.toml should say: license = "{expected}"')


def main(arguments: list[str]) -> None:
    if arguments not in ([], ["--write"]):
        sys.exit(__doc__)
    crates = linked_crates()
    current = notices(crates)
    if arguments:
        NOTICES.write_text(current, encoding="utf-8", newline="\n")
    elif not NOTICES.exists() or NOTICES.read_text(encoding="utf-8") != current:
        sys.exit(f"{NOTICES.name} is stale; run: python .ci/notices.py --write")
    check_wheel_licence(crates)


if __name__ == "__main__":
    main(sys.argv[1:])
