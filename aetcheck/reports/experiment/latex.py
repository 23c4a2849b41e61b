"""A report in LaTeX: a fragment with the tables, and a document that shows it with the figures."""

from collections.abc import Iterable, Sequence

from aetcheck.reports.escaping import latex_text
from aetcheck.reports.experiment.blocks import Block, Cell, Heading, Paragraph, Picture, Table

_PACKAGES = "amsmath,array,booktabs,longtable"
_MOST_COLUMNS = 8
_ARTICLE_LINE = 345.0  # points: the text width of the article class, the narrowest that is common
_OWN_LINE = 483.0  # A4 with margins of 2 cm
_SIZES = (("small", 4.6), ("footnotesize", 4.3), ("scriptsize", 4.0), ("tiny", 3.45))  # with points for a character
_GAP = 3.0


def fragment(blocks: Iterable[Block]) -> str:
    """Only the tables, for \\input or for copying one by one."""
    parts = [f"% Needs \\usepackage{{{_PACKAGES}}}"]
    for block in blocks:
        if isinstance(block, Heading):
            parts.append(f"% {latex_text(block.text)}")
        elif isinstance(block, Table):
            parts.append(_block(block, _ARTICLE_LINE))
    return "\n\n".join(parts) + "\n"


def document(title: str, blocks: Iterable[Block]) -> str:
    opening = (
        "\\documentclass{article}\n\\usepackage[a4paper,margin=2cm]{geometry}\n"
        f"\\usepackage{{{_PACKAGES},graphicx}}\n\\setlength{{\\parindent}}{{0pt}}\n\\setlength{{\\parskip}}{{1ex}}\n"
        "% A figure that stays in its section: floats and long tables do not mix.\n\\makeatletter\n"
        "\\newenvironment{fixedfigure}{\\begin{minipage}{\\linewidth}\\def\\@captype{figure}}{\\end{minipage}}\n"
        f"\\makeatother\n\\begin{{document}}\n\\section*{{{latex_text(title)}}}"
    )
    return "\n\n".join([opening, *(_block(block, _OWN_LINE) for block in blocks), "\\end{document}\n"])


def _block(block: Block, width: float) -> str:
    match block:
        case Heading(text):
            return f"\\subsection*{{{latex_text(text)}}}"
        case Paragraph(text):
            return latex_text(text)
        case Picture(name, caption):
            size = "width=\\linewidth,height=0.8\\textheight,keepaspectratio"
            return (
                f"\\begin{{fixedfigure}}\n\\centering\n\\includegraphics[{size}]{{figures/{name}.pdf}}\n"
                f"\\caption{{{latex_text(caption)}}}\n\\end{{fixedfigure}}"
            )
    return "\n\n".join(_table(part, width) for part in block.parts(_MOST_COLUMNS))


def _table(table: Table, width: float) -> str:
    """The largest type in which the table is likely to fit a line; a p column takes the rest of the line."""
    lines = [list(table.header), *([cell.text for cell in line] for line in (*table.body, *table.footer))]
    longest = [max(map(len, column)) for column in zip(*lines, strict=True)]
    characters = sum(length for length, kind in zip(longest, table.columns, strict=True) if kind != "p")
    gaps, wrapping = 2 * _GAP * (len(longest) - 1), 140 * ("p" in table.columns)
    size, points = next((entry for entry in _SIZES if characters * entry[1] + gaps + wrapping <= width), _SIZES[-1])
    rest = r">{\raggedright\arraybackslash}p{\restofline}"
    header = f"\\toprule\n{_line([Cell(text) for text in table.header])}\n\\midrule"
    return "\n".join(
        [
            f"{{\\{size}\\setlength{{\\tabcolsep}}{{{_GAP:g}pt}}\\setlength{{\\LTcapwidth}}{{\\linewidth}}",
            *([_rest_of_line(table, gaps)] if wrapping else []),
            f"\\begin{{longtable}}{{@{{}}{table.columns.replace('p', rest)}@{{}}}}",
            f"\\caption{{{latex_text(table.caption)}}}\\\\",
            f"{header}\n\\endfirsthead\n{header}\n\\endhead\n\\bottomrule\n\\endfoot",
            *map(_line, table.body),
            *(["\\midrule", *map(_line, table.footer)] if table.footer else []),
            "\\end{longtable}}",
        ]
    )


def _rest_of_line(table: Table, gaps: float) -> str:
    """Has TeX measure the longest cell of each other column, with a margin since a shorter text can be wider."""
    columns = zip(table.columns, zip(map(Cell, table.header), *table.body, strict=True), strict=True)
    sample = "".join(_cell(max(cells, key=lambda cell: len(cell.text))) for kind, cells in columns if kind != "p")
    return f"\\sbox0{{{sample}}}\\edef\\restofline{{\\the\\dimexpr\\linewidth-1.15\\wd0-{gaps:.0f}pt\\relax}}"


def _line(cells: Sequence[Cell]) -> str:
    return " & ".join(map(_cell, cells)) + " \\\\"


def _cell(cell: Cell) -> str:
    text = f"${cell.mathematics}$" if cell.mathematics else latex_text(cell.text)
    return f"\\textbf{{{text}}}" if cell.best else text
