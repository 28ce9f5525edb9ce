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
    tree = ElementTree.parse(report)
    cases = list(tree.iter("testcase"))
    # This is how Surefire reports an assumption that fails in @BeforeAll.
    if not cases:
        yield report, f"{report}: no test ran"
    for case in cases:
        if (skip := case.find("skipped")) is not None:
            name = case.get("name", "")
            annotation = case.find("properties/property[@name='skip']")
            reason = annotation.get("value") if annotation is not None else skip.get("message", skip.text)
            first_line = (reason or "").strip().partition("\n")[0]
            yield name, f"{case.get('classname')}: {name}: {first_line or 'no reason is given'}"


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
