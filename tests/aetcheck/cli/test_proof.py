import json
import subprocess
import sys

import pytest

import aetcheck


@pytest.mark.parametrize(
    ("ending", "arguments"),
    [
        ("tex", ["check", "t*atan(t)"]),
        ("md", ["check", "row12"]),
        ("html", ["check", "log(t)"]),
        ("md", ["check", "row3", "--class", "extended"]),
        ("tex", ["construct", "sum", "t", "sqrt(t)"]),
    ],
)
def test_verify_writes_the_same_bytes(command, tmp_path, ending, arguments):
    first, second, certificate = tmp_path / f"a.{ending}", tmp_path / f"b.{ending}", tmp_path / "c.json"
    assert command(*arguments, "--no-confirm", "--proof", first, "--certificate", certificate).status in (0, 1)
    again = [sys.executable, "-m", "aetcheck", "verify", certificate, "--proof", second]
    subprocess.run(again, check=True, capture_output=True)
    assert first.read_bytes() == second.read_bytes()
    assert b"What the proof rests on" in first.read_bytes()


@pytest.mark.parametrize("arguments", [["check", "t +"], ["verify", "missing.json"], ["construct", "nothing"]])
def test_a_bad_ending_is_refused_first(command, tmp_path, arguments):
    outcome = command(*arguments, "--proof", tmp_path / "proof.pdf")
    assert outcome.status == 2
    assert "must end in .tex, .md or .html" in outcome.err


def test_the_proof_replaces_no_other_file(command, tmp_path):
    path = tmp_path / "certificate.md"
    assert command("check", "t", "--certificate", path, "--proof", path).status == 2
    aetcheck.check("t", confirm=False).write_certificate(path)
    assert command("verify", path, "--proof", path).status == 2
    assert aetcheck.verify(path).valid


def test_an_invalid_certificate_gives_no_proof(command, tmp_path):
    certificate = aetcheck.check("sqrt(t)", confirm=False).certificate()
    certificate["proof"]["cells"][0]["bounds"]["c"] = "3/2"
    (tmp_path / "c.json").write_text(json.dumps(certificate))
    outcome = command("verify", tmp_path / "c.json", "--proof", tmp_path / "proof.tex")
    assert (outcome.status, "was not written" in outcome.err) == (1, True)
    assert not (tmp_path / "proof.tex").exists()


def test_python_twin(tmp_path):
    result = aetcheck.check("sqrt(t)", confirm=False)
    result.write_proof(tmp_path / "proof.HTML")
    assert (tmp_path / "proof.HTML").read_text(encoding="utf-8") == result.proof("html")
    with pytest.raises(aetcheck.InputError, match="not as 'pdf'"):
        result.proof("pdf")


def test_a_p_that_is_too_large_to_type_has_a_proof(command, tmp_path):
    assert command("check", "t^10000", "--no-confirm", "--proof", tmp_path / "proof.md").status == 0
    assert "t^{20000}" in (tmp_path / "proof.md").read_text(encoding="utf-8")
