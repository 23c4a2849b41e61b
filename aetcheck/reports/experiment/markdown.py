"""A report in Markdown."""

from collections.abc import Iterable

from aetcheck.reports.escaping import markdown_text
from aetcheck.reports.experiment.blocks import Block, Cell, Heading, Paragraph, Picture, Table

_MOST_COLUMNS = 14


def markdown(title: str, blocks: Iterable[Block]) -> str:
    return "\n\n".join([f"# {markdown_text(title)}", *map(markdown_block, blocks)]) + "\n"


def markdown_block(block: Block) -> str:
    match block:
        case Heading(text, level):
            return f"{'#' * level} {markdown_text(text)}"
        case Paragraph(text):
            return markdown_text(text)
        case Picture(name, caption):
            return f"![{name}](figures/{name}.png)\n\n{markdown_text(caption)}"
    return "\n\n".join(map(_table, block.parts(_MOST_COLUMNS)))


def _table(table: Table) -> str:
    lines = [map(markdown_text, table.header), ("--:" if column == "r" else "---" for column in table.columns)]
    lines += [map(_cell, line) for line in (*table.body, *table.footer)]
    return f"{markdown_text(table.caption)}\n\n" + "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _cell(cell: Cell) -> str:
    return f"**{markdown_text(cell.text)}**" if cell.best else markdown_text(cell.text)
