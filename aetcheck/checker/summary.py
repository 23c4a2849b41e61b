"""The verdict in a sentence."""

from aetcheck.checker.classes import named
from aetcheck.checker.results import Conclusion, Witness, box_text, label, subject


def summary(found: Conclusion) -> str:
    return f"{_verdict(found)} {found.terms.caveat}".rstrip()


def _verdict(found: Conclusion) -> str:
    if found.verdict == "certified":
        holds = f"{found.terms.holds} hold" + (f" for all {box_text(found.ranges)}" if found.ranges else "")
        if found.n is not None:
            return f"{holds}, but only for problems of size n ≤ {found.n}."
        return f"{holds}, so {found.terms.promise}."
    if found.verdict == "undecided":
        names = found.with_status("undecided") or found.with_status("skipped")
        cause = f": {found.conditions[names[0]].method}" if names else ""
        return f"Nothing is refuted, but {', '.join(map(label, names)) or 'a part of the range'} stayed open{cause}."
    sentences = [_failure(name, w) for name in found.with_status("refuted") if (w := found.conditions[name].witness)]
    return " ".join(filter(None, [*sentences, named(found.terms.name).remark(found)]))


def _failure(name: str, witness: Witness) -> str:
    member = ", ".join(f"{key} = {value}" for key, value in (witness.member or {}).items())
    return f"{subject(name)} fails{f' for {member}' if member else ''}: {witness.reason}."
