import datetime
import io
import zipfile

import openpyxl
import pytest

from storyplan.formats import read_graphs

EDGES = [["Source", "Target"], ["a", "b"], ["b", "c"]]


def workbook(change=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if change:
        change(book.active)
    book.save(data := io.BytesIO())
    return data.getvalue()


def with_sheet_xml(old, new):
    source = zipfile.ZipFile(io.BytesIO(workbook(Sheet=EDGES)))
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name in source.namelist():
            part = source.read(name)
            archive.writestr(name, part.replace(old, new) if "sheet1" in name else part)
    return data.getvalue()


@pytest.mark.parametrize(
    "sheets",
    [
        {"Sheet": EDGES},
        {"Sheet": EDGES[1:]},
        {"Sheet": [[None, "My network"], [], *[[None, *row] for row in EDGES]]},
        {"Empty": [], "About": [["Made", "on Monday"], ["By", "me"]], "Data": EDGES},
        {"Sheet": [[",".join(row)] for row in EDGES]},
        {"Sheet": [[None, "a", "b", "c"], ["a", 0, 1], ["b", 1, None, True], ["c", 0, 1, 0]]},
        {"Edges": [[None, None, "Visual"], ["Vertex 1", "Vertex 2", "Width"], *EDGES[1:]]},
    ],
)
def test_the_table_is_found_wherever_it_is_in_the_workbook(edges, sheets):
    assert edges("g", workbook(**sheets)) == ["a-b", "b-c"]


def test_cells_are_read_as_excel_shows_them(read):
    def pad(sheet):
        sheet["A2"].number_format = "000"

    rows = [["from", "to"], [7, 7.0], ["1.0", 2.5], [datetime.date(2020, 3, 4), "NA"]]
    names = list(read("g.xlsx", workbook(pad, Sheet=rows)).graph)
    assert names == ["007", "7", "1.0", "2.5", "2020-03-04", "NA"]


def test_a_merged_cell_counts_in_each_of_its_rows(edges):
    rows = [["from", "to"], ["a", "b"], [None, "c"]]
    book = workbook(lambda sheet: sheet.merge_cells("A2:A3"), Sheet=rows)
    assert edges("g.xlsx", book) == ["a-b", "a-c"]


def test_a_sheet_of_nodes_labels_the_sheet_of_edges(read, file):
    nodes = [["Id", "Label"], ["a", "Ash"], ["b", "Box"], ["c", "Cob"]]
    assert read("g.xlsx", workbook(Nodes=nodes, Edges=EDGES)).labels == ["Ash", "Box", "Cob"]
    assert read("g.txt", "a b", nodes=file("n.xlsx", workbook(S=nodes))).labels[1] == "Box"


def test_each_sheet_of_edges_is_a_graph(read, file, refusal):
    book = workbook(May=EDGES, June=EDGES[:2])
    assert [reading.name for reading in read_graphs(file("g.xlsx", book))] == ["May", "June"]
    assert read("g.xlsx", book, sheet="june").edge_count == 1
    assert read("g.xlsx", book, sheet="1").edge_count == 2
    assert "there are 'May', 'June'" in refusal("g.xlsx", book, sheet="July")


def test_a_wrong_declared_size_loses_no_row(edges):
    assert edges("g.xlsx", with_sheet_xml(b"A1:B3", b"A1:A1")) == ["a-b", "b-c"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: workbook(Sheet=EDGES)[:900], "damaged"),
        (lambda: workbook(Sheet=[]), "every sheet is empty"),
        (lambda: b"\xd0\xcf\x11\xe0" + bytes(600), "save it as .xlsx"),
        (lambda: workbook(Sheet=[*EDGES, ["c", "d", "e"]]), "row 4: 3 cells"),
        (
            lambda: with_sheet_xml(b"<worksheet", b'<!DOCTYPE w [<!ENTITY e "x">]><worksheet'),
            "entities",
        ),
        (lambda: with_sheet_xml(b'<row r="3"', b'<row r="3000000000"'), "rows that a sheet can"),
    ],
)
def test_a_bad_workbook_is_refused(refusal, content, message):
    assert message in refusal("g.xlsx", content())
