"""Users' text stays text in each format, and every format has every row."""

import csv
import io
import json
import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

import aetcheck
from aetcheck.api.catalog import entries
from aetcheck.reports.document import formula
from aetcheck.reports.formats.mathml import mathml
from aetcheck.reports.formats.names import chosen_format


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.attributes, self.text = [], [], ""
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self.text += data


def test_terminal(mixed_table, hostile):
    printed = str(mixed_table)
    assert hostile in printed
    assert re.findall(r"ours .* (\w+)$", printed, re.MULTILINE) == ["certified", "rejected", "certified", "invalid"]


def test_markdown(mixed_table, hostile):
    page = Page(MarkdownIt().enable("table").render(mixed_table.render("markdown")))
    assert not {"script", "a", "em"} & set(page.tags)
    assert (page.tags.count("tr"), page.tags.count("td")) == (6, 5 * 12)
    assert f"{hostile}: {hostile}" in page.text


def test_csv(mixed_table, hostile):
    records = list(csv.DictReader(io.StringIO(mixed_table.render("csv"))))
    assert [record["verdict"] for record in records] == ["certified", "rejected", "certified", "invalid"]
    assert records[0]["name"] == "'" + hostile
    assert (records[0]["published_c"], records[0]["published_c_status"]) == ("1", "refuted")
    assert not any(cell.startswith(tuple("=+-@")) for record in records for cell in record.values())
    assert records[1]["phi"] == "(-1/t)"


def test_json(mixed_table, hostile):
    document = json.loads(mixed_table.render("json"), parse_constant=pytest.fail)
    assert document == mixed_table.to_dict()
    assert (document["schema"], document["rows"][0]["title"]) == (1, hostile)
    assert [note["row"] for note in document["notes"]] == [hostile, "2", "4"]


def test_html_is_self_contained(mixed_table, hostile):
    source = mixed_table.render("html")
    page = Page(source)
    assert f"{hostile}: {hostile}" in page.text
    assert not {"script", "link", "img", "iframe"} & set(page.tags)
    assert page.tags.count("svg") == 3 and "mfrac" in page.tags
    ids = [value for name, value in page.attributes if name == "id"]
    targets = [value for name, value in page.attributes if name in ("href", "src")] + re.findall(
        r"url\((.*?)\)", source
    )
    assert len(ids) == len(set(ids))
    assert targets and set(targets) <= {f"#{name}" for name in ids}


@pytest.mark.parametrize(
    "text",
    [
        *(entry.expression for entry in entries()),
        "abs(t - 2)^2 + cbrt(t) + min(t, 2) + asinh(t)",
        "alpha_1*speed*exp(-t/(1 + t)) + pi*10^12",
        "Piecewise((t, t > 1 and t < 2), (-t, t < 1/2 or t > 5), (t^2, True))",
    ],
)
def test_mathml_is_well_formed_and_loses_no_digit(text):
    latex = formula(text).latex
    shown = "".join(ElementTree.fromstring(mathml(latex)).itertext())
    assert "\\" not in shown
    assert sorted(re.findall(r"\d", shown)) == sorted(re.findall(r"\d", latex))


@pytest.mark.parametrize(
    ("name", "path", "standalone", "expected"),
    [
        (None, None, False, "text"),
        (None, "a.TEX", False, "latex"),
        (None, None, True, "latex"),
        ("csv", "a.x", False, "csv"),
    ],
)
def test_choice_of_format(name, path, standalone, expected):
    assert chosen_format(name, path, standalone) == expected


def test_a_refused_format_leaves_the_file_alone(mixed_table, tmp_path):
    (tmp_path / "kept.md").write_text("kept")
    with pytest.raises(aetcheck.InputError, match="needs --format latex"):
        mixed_table.write(tmp_path / "kept.md", standalone=True)
    assert (tmp_path / "kept.md").read_text() == "kept"
