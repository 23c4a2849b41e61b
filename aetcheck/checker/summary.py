"""The verdict in a sentence."""

from aetcheck.checker.cell import CONDITIONS
from aetcheck.checker.document import Document
from aetcheck.formulas.decimals import readable


def label(condition: str) -> str:
    return "the domain" if condition == "domain" else f"({condition.replace(chr(39), '′')})"


def with_status(document: Document, status: str) -> list[str]:
    return [name for name in CONDITIONS if document["conditions"][name]["status"] == status]


def ranges_text(ranges: dict[str, list[str]]) -> str:
    return ", ".join(
        f"{name} ≥ {lo}" if hi == "oo" else f"{name} = {lo}" if lo == hi else f"{lo} ≤ {name} ≤ {hi}"
        for name, ends in ranges.items()
        for lo, hi in [map(readable, ends)]
    )


def summary(document: Document) -> str:
    if document["verdict"] == "certified":
        members = f" for all {ranges_text(document['ranges'])}" if document["ranges"] else ""
        if document["n"] is not None:
            return f"(P1)–(P4) and (C1)–(C3) hold{members}, but only for problems of size n ≤ {document['n']}."
        return f"(P1)–(P4) and (C1)–(C3) hold{members}, so O(√n·L) iterations suffice."
    if document["verdict"] == "undecided":
        names = with_status(document, "undecided") or with_status(document, "skipped")
        cause = f": {document['conditions'][names[0]]['method']}" if names else ""
        return f"Nothing is refuted, but {', '.join(map(label, names)) or 'a part of the range'} stayed open{cause}."
    refuted = with_status(document, "refuted")
    witnesses = [document["conditions"][name]["witness"] for name in refuted]
    sentences = [_failure(name, witness) for name, witness in zip(refuted, witnesses, strict=True)]
    holding = {"domain", "P1", "P4"} <= set(with_status(document, "proved"))
    if holding and all(witness["t"] == "oo" and "growth" in witness for witness in witnesses):
        sentences.append(
            "It fails only for want of constants that do not depend on n; --n decides up to a stated size."
        )
    return " ".join(sentences)


def _failure(name: str, witness: Document) -> str:
    member = ", ".join(f"{key} = {value}" for key, value in witness.get("member", {}).items())
    subject = "The domain condition" if name == "domain" else label(name)
    return f"{subject} fails{f' for {member}' if member else ''}: {witness['reason']}."
