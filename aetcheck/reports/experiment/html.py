"""A report as one HTML page that loads nothing."""

from collections.abc import Sequence

from aetcheck.reports.escaping import html_text
from aetcheck.reports.experiment.blocks import Block, Cell, Heading, Paragraph, Picture, Table
from aetcheck.reports.figures import inline_svg
from aetcheck.reports.page import page

_STYLE = """\
td, th { padding: .15rem .55rem; text-align: right; white-space: nowrap; }
.l, .p { text-align: left; }
.p { white-space: normal; overflow-wrap: anywhere; min-width: 20rem; }
tbody tr:nth-child(even) { background: #f3f5f7; }
tfoot { border-top: 1px solid #1c2128; }
.caption { margin: 1.6rem 0 .4rem; color: #57606a; }
figure svg { width: 56rem; }
figcaption { max-width: 62rem; }
"""


def html(title: str, blocks: Sequence[Block]) -> str:
    headings = [(place, block.text) for place, block in enumerate(blocks) if isinstance(block, Heading)]
    links = " · ".join(f'<a href="#part-{place}">{html_text(text)}</a>' for place, text in headings)
    contents = [f"<nav>{links}</nav>"] * (len(headings) > 1)
    return page(title, "\n".join([*contents, *(_block(block, place) for place, block in enumerate(blocks))]), _STYLE)


def _block(block: Block, place: int) -> str:
    match block:
        case Heading(text, level):
            return f'<h{level} id="part-{place}">{html_text(text)}</h{level}>'
        case Paragraph(text):
            return f"<p>{html_text(text)}</p>"
        case Picture(name, caption, figure):
            drawing = inline_svg(figure, f"f{name}", caption)
            return f"<figure>{drawing}<figcaption>{html_text(caption)}</figcaption></figure>"
    return _table(block)


def _table(table: Table) -> str:
    def lines(tag: str, content: Sequence[Sequence[Cell]]) -> str:
        return "\n".join(
            "<tr>" + "".join(_cell(tag, cell, kind) for cell, kind in zip(line, table.columns, strict=True)) + "</tr>"
            for line in content
        )

    return (
        f'<p class="caption">{html_text(table.caption)}</p>\n<div class="scroll"><table>\n'
        f"<thead>{lines('th', [list(map(Cell, table.header))])}</thead>\n<tbody>{lines('td', table.body)}</tbody>\n"
        + f"<tfoot>{lines('td', table.footer)}</tfoot>" * bool(table.footer)
        + "</table></div>"
    )


def _cell(tag: str, cell: Cell, kind: str) -> str:
    classes = " ".join([kind] * (kind != "r") + ["bad"] * cell.bad)
    text = f"<b>{html_text(cell.text)}</b>" if cell.best else html_text(cell.text)
    return f'<{tag} class="{classes}">{text}</{tag}>' if classes else f"<{tag}>{text}</{tag}>"
