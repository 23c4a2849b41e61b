"""The table as one HTML page, with typeset formulas and the plots of each row."""

from aetcheck.api.portrait import Portrait
from aetcheck.api.rows.tasks import spread
from aetcheck.reports.escaping import html_text
from aetcheck.reports.figures import in_words, inline_svg
from aetcheck.reports.formats.mathml import mathml
from aetcheck.reports.page import page
from aetcheck.reports.plots.sheet import heading, sheet
from aetcheck.reports.table.content import LOWEST, MARKS, Content, Entry
from aetcheck.reports.table.lines import COLUMNS, Line
from aetcheck.reports.table.spans import SYMBOLS, Math, Spans, formula, members, ranges, written
from aetcheck.search.decide import Progress

_LONGEST_TYPESET = 400
_CLASSES = {"certified": "good", "confirmed": "good", "rejected": "bad", "refuted": "bad", "invalid": "bad"}
_STYLE = """\
math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", math; font-size: 1.05em; }
mtd { text-align: left; text-align: -webkit-left; text-align: -moz-left; padding: .15em .3em; }
table { font-size: 13px; }
th, td { padding: .25rem .4rem; white-space: nowrap; }
td code { display: inline-block; max-width: 24rem; white-space: normal; overflow-wrap: anywhere; }
tbody + tbody { border-top: 1px solid #d0d7de; }
tr.published td.constant { background: #f6f8fa; }
li { margin-bottom: .3rem; }
figcaption { padding: .3rem 0 .6rem; }
"""


def html(table: Content, jobs: int | None, progress: Progress | None) -> str:
    head = ["row", "φ(t)", "p(t)", "range", "values", *(SYMBOLS[name] for name in COLUMNS), "verdict"]
    out = ['<div class="scroll"><table>', f"<thead><tr>{''.join(f'<th>{name}</th>' for name in head)}</tr></thead>"]
    out += [_rows(i, entry) for i, entry in enumerate(table.entries, 1)]
    out += ["</table></div>", f'<p class="quiet">{html_text(" ".join(table.legend))}</p>']
    for title, items in table.sections:
        listed = [f"<li><b>{html_text(label)}:</b> {_set(spans)}</li>" for label, spans in items]
        out += [f"<h2>{title}</h2>", "<ul>", *listed, "</ul>"]
    out += ["<h2>Plots</h2>", '<p class="quiet">The plots are drawn from samples; the verdicts rest on proofs.</p>']
    subjects = [subject for entry in table.entries for subject, _ in _portraits(entry)]
    drawings = iter(spread(_svg, list(enumerate(subjects, 1)), jobs, progress))
    for i, entry in enumerate(table.entries, 1):
        title = ": ".join(filter(None, (entry.label, entry.row.file.title)))
        figures = [f"<figure>{_caption(entry, *each)}\n{next(drawings)}\n</figure>" for each in _portraits(entry)]
        out += [f'<h3 id="row-{i}">{html_text(title)}</h3>', *(figures or ['<p class="quiet">Nothing to draw.</p>'])]
    return page(table.title, "\n".join(out), _STYLE)


def _portraits(entry: Entry) -> list[tuple[Portrait, dict[str, str]]]:
    """Each with the values of all parameters. A family that qualifies only in part gets one more for each part."""
    rows = (entry.row, *entry.row.parts)
    return [(row.portrait, {**row.portrait.member, **row.values}) for row in rows if row.portrait]


def _svg(subject: tuple[int, Portrait]) -> str:
    i, portrait = subject
    drawn = sheet(portrait, in_a_row=True)
    return inline_svg(drawn, f"plot-{i}", f"{heading(portrait)}. {in_words(drawn)}")


def _caption(entry: Entry, subject: Portrait, values: dict[str, str]) -> str:
    given = _set(entry.function if entry.row.file.kind == "kernel" else (f"{SYMBOLS[entry.row.file.kind]}(t) = ",))
    given += "" if entry.row.file.kind == "kernel" else _set(entry.function or entry.p)
    member = f", shown for {_set(members(values))}" if values else ""
    verdict = subject.document.verdict
    return f'<figcaption class="scroll">{given}{member}: {_coloured(verdict, verdict)}</figcaption>'


def _set(spans: Spans, display: bool = False) -> str:
    def typeset(math: Math) -> str:
        return (
            mathml(math.latex, display)
            if len(math.text) <= _LONGEST_TYPESET
            else f"<code>{html_text(math.text)}</code>"
        )

    return written(spans, html_text, typeset)


def _coloured(status: str, text: str) -> str:
    return f'<span class="{_CLASSES.get(status, "open")}">{text}</span>'


def _mark(status: str) -> str:
    return MARKS[status] and " " + _coloured(status, MARKS[status]).replace(">", f' title="{status}">', 1)


def _value(line: Line, name: str) -> str:
    value = line.values.get(name, "–")
    mark = f" {LOWEST}" if name == "delta" and line.at_lowest else _mark(line.statuses.get(name, "skipped"))
    return _set((value if value in ("–", "varies") else formula(value),), display=True) + mark


def _rows(i: int, entry: Entry) -> str:
    span, rows = f' rowspan="{len(entry.lines)}"', []
    for j, line in enumerate(entry.lines):
        cells = []
        if j == 0:
            cells.append(f'<th scope="rowgroup"{span}><a href="#row-{i}">{html_text(entry.label)}</a></th>')
            cells.append(f"<td{span}>{_set(entry.function, display=True)}</td>")
            cells.append(f"<td{span}>{_set(entry.p, display=True)}{_mark(entry.p_status)}</td>")
        if j == 0 or line.box != entry.lines[j - 1].box:
            count = next((k for k, other in enumerate(entry.lines[j:]) if other.box != line.box), len(entry.lines) - j)
            cells.append(f'<td rowspan="{count}">{_set(ranges(line.box))}</td>')
        constants = [line.source, *(_value(line, name) for name in COLUMNS), _coloured(line.verdict, line.verdict)]
        cells += [f'<td class="constant">{cell}</td>' for cell in constants]
        rows.append(f'<tr class="{line.source}">{"".join(cells)}</tr>')
    return "<tbody>\n" + "\n".join(rows) + "\n</tbody>"
