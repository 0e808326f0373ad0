"""A file gives the same graph however it was encoded, packed or handed over."""

import bz2
import gzip
import io
import lzma
import unicodedata

import pytest

from storyplan.errors import InputError
from storyplan.formats import read_graph

SAMPLES = {
    "csv": "source,target\nZürich,Besançon\n",
    "json": '{"links": [\n{"source": "Zürich", "target": "Besançon"}]}\n',
    "graphml": '<?xml version="1.0" encoding="UTF-8"?>\n<graphml><graph>\n'
    '<edge source="Zürich" target="Besançon"/></graph></graphml>\n',
    "dot": "// towns\ngraph {\nZürich -- Besançon }\n",
    "gml": 'graph [\nedge [ source "Zürich" target "Besançon" ] ]\n',
    "pajek": '*Vertices 2\n1 "Zürich"\n2 "Besançon"\n*Edges\n1 2\n',
}
SAVED = {
    **{
        encoding: lambda text, encoding=encoding: text.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "dos end": lambda text: text.encode() + b"\x1a",
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("format", SAMPLES)
def test_on_standard_input_with_no_name_to_go_by(monkeypatch, format, saved):
    data = SAVED[saved](SAMPLES[format])
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(data))))
    reading = read_graph("-")
    assert (reading.format, reading.labels) == (format, ["Zürich", "Besançon"])
    assert reading.edge_count == 1


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", "São Paulo,Málaga"),
        ("cp1252", "O’Neill,Ærø"),
        ("cp1252", "Zürich,Besançon Málaga Tromsø São Nicolò"),
        ("mac-roman", "Zürich,Besançon"),
        ("cp850", "Zürich,Köln"),
        ("cp1250", "Łódź,Gdańsk"),
        ("cp1250", "Plzeň,Přerov"),
        ("cp1250", "Kočevje,Škofja Loka"),
        ("cp1254", "Muğla,Eskişehir"),
        ("cp1251", "Москва,Казань"),
        ("koi8-r", "Москва,Казань"),
        ("cp1253", "Αθήνα,Πάτρα"),
        ("cp1255", "חיפה,ירושלים"),
        ("cp932", "東京,さいたま"),
        ("gb18030", "北京,上海"),
        ("cp950", "台北,高雄"),
        ("cp949", "서울,부산"),
    ],
)
def test_a_code_page_is_guessed_and_the_guess_is_told(read, encoding, names):
    reading = read("g.csv", f"from,to\n{names}".encode(encoding))
    assert (",".join(reading.graph), reading.encoding) == (names, encoding)
    assert f"read as {encoding}" in reading.notes[0] and "--encoding" in reading.notes[0]


def test_an_encoding_that_is_given_or_declared_is_no_guess(read):
    given = read("g.csv", "from,to\nÞ,b".encode("cp861"), encoding="cp861")
    xml = SAMPLES["graphml"].replace("UTF-8", "ISO-8859-2").replace("Besançon", "Łódź")
    dot = 'graph { charset="latin1"; "é" }'
    declared = read("g", xml.encode("iso8859-2")), read("g", dot.encode("latin-1"))
    assert [r.labels[-1 if r.format == "graphml" else 0] for r in (given, *declared)] == [
        "Þ",
        "Łódź",
        "é",
    ]
    assert not any(reading.notes for reading in (given, *declared))


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("a,é\nü,b\nb,".encode() + b"\xe9", {}, "line 3: mostly UTF-8"),
        (b"a,b\n\xe9,b", {"encoding": "utf-8"}, "line 2: not valid utf-8"),
        (b"a,b", {"encoding": "klingon"}, "--encoding 'klingon' is not a known encoding"),
        (b"a,b", {"encoding": "zlib"}, "--encoding 'zlib' is not a known encoding"),
        (b"a,b", {"format": "visio"}, "--format must be one of"),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(32)) * 4, {}, "not a text file"),
        (gzip.compress(b"a b\n" * 99, mtime=0)[:-9], {}, "the compressed data is damaged"),
        (b" \n", {}, "is empty"),
    ],
)
def test_bytes_that_cannot_be_read_are_refused(refusal, content, options, message):
    assert refusal("g.csv", content, **options).startswith(message)


def test_the_name_and_the_format_are_those_inside_the_packing(read):
    reading = read("Roads.SIF.gz", gzip.compress(b"a likes b"))
    assert (reading.name, reading.format) == ("Roads", "sif")
    assert read("out.moreno_zebra", "1 2").name == "moreno_zebra"


def test_a_missing_file_or_a_folder_is_refused(tmp_path):
    for path in (tmp_path / "none.gv", tmp_path):
        with pytest.raises(InputError, match="cannot read"):
            read_graph(path)
