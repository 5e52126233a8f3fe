"""A file means the same however it was saved."""

import pytest
from helpers import BASE, run

import tt
from tt.support import source

TEXT = BASE + "(* caf\u00e9 \u2019 *) Parameter \u00e9 : N.\nEval s \u00e9.\n Eval z z.\n"

FORMS = {
    **{
        encoding: TEXT.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "utf-16-be with a mark": ("\ufeff" + TEXT).encode("utf-16-be"),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "tabs": TEXT.replace(" ", "\t").encode(),
    "no-break spaces": TEXT.replace(" ", "\u00a0").encode(),
    "no-break spaces in cp1252": TEXT.replace(" ", "\u00a0").encode("cp1252"),
    "no last line end": TEXT.rstrip().encode(),
    "ctrl-z at the end": (TEXT + "\x1a").encode(),
    "one cp1252 byte in utf-8": TEXT.encode().replace("\u2019".encode(), b"\x92"),
}


@pytest.mark.parametrize("form", FORMS)
def test_the_results_are_those_of_a_clean_file(form, tmp_path):
    path = tmp_path / "f.tt"
    path.write_bytes(FORMS[form])
    assert tt.check_file(path) == tt.check_text(TEXT, file=str(path))


@pytest.mark.parametrize("form", ["utf-8-sig", "utf-16", "cp1252", "crlf"])
def test_the_piped_toplevel_reads_the_same_forms(form):
    assert run(stdin=FORMS[form]) == run(stdin=TEXT)


@pytest.mark.parametrize("data", [bytes(range(256)), b"Check\0", TEXT.encode("utf-16")[:-1]])
def test_what_is_not_text_is_unreadable(data):
    with pytest.raises(tt.UnreadableInput, match="not text"):
        source.decode(data, "f")


def test_a_file_past_the_size_limit_is_unreadable(tmp_path, monkeypatch):
    monkeypatch.setattr(source, "MAX_BYTES", 10)
    (tmp_path / "f.tt").write_text(TEXT, encoding="utf-8")
    with pytest.raises(tt.UnreadableInput, match="limit is 10 bytes"):
        tt.check_file(tmp_path / "f.tt")
