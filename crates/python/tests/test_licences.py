"""The package's licence expression (PEP 639) covers the crates that the wheel links."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]


def test_each_linked_crate_has_a_licence_that_the_expression_requires():
    project = (ROOT / "pyproject.toml").read_text(encoding="utf-8")
    required = set(re.search(r'^license = "(.*)"', project, re.MULTILINE)[1].split(" AND "))
    notices = (ROOT / "crates/python/THIRD-PARTY-NOTICES").read_text(encoding="utf-8")
    crates = re.findall(r"^======== (\S+) \((.*)\)", notices, re.MULTILINE)
    assert crates
    for crate, expression in crates:
        for choice in expression.split(" AND "):
            assert required & set(re.split(" OR |/", choice.strip("()"))), crate
