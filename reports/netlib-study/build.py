"""Runs plan.toml on the Netlib problems, and writes results/ and README.md.

    AETCHECK_DATA=FOLDER python reports/netlib-study/build.py [--jobs N] [--into FOLDER] [NAME...]

FOLDER holds netlib/*.mps or netlib/*.mps.gz. An interrupted build carries on; after a finished one, all is run anew.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from findings import readme

from aetcheck.files import write_atomic

HERE = Path(__file__).resolve().parent


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", help="only these Netlib problems")
    parser.add_argument("--jobs", help="worker processes; default: one for each core")
    parser.add_argument("--into", type=Path, default=HERE, help="default: the folder of this script")
    options = parser.parse_args()
    files = {path.name.split(".")[0]: path for path in Path(os.environ.get("AETCHECK_DATA", ".")).glob("netlib/*.mps*")}
    if not files:
        parser.error("no problem was found: set AETCHECK_DATA to the folder that holds netlib/")
    if unknown := sorted(set(options.names) - files.keys()):
        parser.error(f"there is no problem called {', '.join(unknown)}")

    results = options.into / "results"
    journal = results / "journal.jsonl"
    if not journal.exists():  # Old certificates would be replayed, with the parameters of their time.
        shutil.rmtree(results / "certificates", ignore_errors=True)
        if options.into == HERE:  # A clone holds only a part of the output, which an experiment would not overwrite.
            shutil.rmtree(results, ignore_errors=True)
    with TemporaryDirectory() as scratch:
        plan = shutil.copy(HERE / "plan.toml", scratch)
        Path(scratch, "netlib").mkdir()
        for name in options.names or files:
            shutil.copy(files[name], Path(scratch, "netlib"))
        command = [sys.executable, "-m", "aetcheck", "experiment", plan, "--out", str(results)]
        if status := subprocess.call(command + (["--jobs", options.jobs] if options.jobs else [])):
            return status
    document = json.loads((results / "results.json").read_text(encoding="utf-8"))
    write_atomic(options.into / "README.md", readme(document))
    journal.unlink()
    return 0


if __name__ == "__main__":
    sys.exit(main())
