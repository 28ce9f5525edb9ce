"""usage: skips.py ALLOWED REPORT...

Lists the skipped tests in JUnit XML reports, which Surefire and Playwright both write. Under CI=true it fails unless
the file ALLOWED gives a reason for each.
"""

import os
import sys
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree


def allowed_names(file: Path) -> set[str]:
    entries = (line.partition(" # ") for line in file.read_text(encoding="utf-8").splitlines())
    return {name.strip() for name, _, reason in entries if reason.strip()}


def skipped_tests(report: str) -> Iterator[tuple[str, str]]:
    """Yields the name of each, and a line that says where it is and why it was skipped."""
    for case in ElementTree.parse(report).iter("testcase"):
        if (skip := case.find("skipped")) is not None:
            name = case.get("name", "")
            annotation = case.find("properties/property[@name='skip']")
            reason = skip.get("message") or skip.text if annotation is None else annotation.get("value")
            yield name, f"{case.get('classname')}: {name}: {(reason or 'no reason is given').splitlines()[0]}"


def main(allowed_file: str, *reports: str) -> int:
    allowed = allowed_names(Path(allowed_file))
    status = 0
    for report in reports:
        for name, description in skipped_tests(report):
            print(f"Skipped: {description}")
            if os.environ.get("CI") == "true" and name not in allowed:
                print(f"FAILED: in CI, only the tests in {allowed_file} may be skipped", file=sys.stderr)
                status = 1
    return status


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
