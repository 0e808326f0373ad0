import pytest


@pytest.fixture
def chart(read):
    return lambda body, heading="flowchart TD": read("c.mmd", f"{heading}\n{body}\n").graph


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("a-->b-->c", ["a>b", "b>c"]),
        ("a --- b; b ---> c;", ["a-b", "b>c"]),
        ("a & b --> c & d", ["a>c", "a>d", "b>c", "b>d"]),
        ("a[x]&b[y]-->c", ["a>c", "b>c"]),
        ("R&D --> web-app --> v1.2", ["R&D>web-app", "web-app>v1.2"]),
        ("a-.->b==>c--od--xe", ["a>b", "b>c", "c>d", "d>e"]),
        ("a --- ops\nbox-->end2 %% a --> z", ["a-ops", "box>end2"]),
        ("a x--x b\nx-->y", ["a>b", "x>y"]),
        ("a -->\n  b\n  --> c", ["a>b", "b>c"]),
        ("class --> style\nendless --> 山", ["class>style", "endless>山"]),
        ("a e1@--> b\ne1@{ animate: true }", ["a>b"]),
        ("accTitle: x --> y\naccDescr {\n p --> q\n}\na:::big-->b", ["a>b"]),
        ('a["p --> q; r"] --> b(s; t)\nclick a "x;y" "tip"', ["a>b"]),
    ],
)
def test_links_join_the_vertices_that_mermaid_joins(edges, read, body, expected):
    text = f"graph LR\n{body}\n"
    assert edges("c.mmd", text) == expected
    assert len(read("c.mmd", text).graph) == len(
        {end for edge in expected for end in edge.split(">" if ">" in edge else "-")}
    )


@pytest.mark.parametrize(
    ("vertex", "box", "label"),
    [
        ("a", "rectangle", None),
        ("a[Sift flour]", "rectangle", "Sift flour"),
        ("a (Rest)", "rounded", "Rest"),
        ("a([Go])", "rounded", "Go"),
        ("a[(Stock)]", "cylinder", "Stock"),
        ("a((Hub))", "ellipse", "Hub"),
        ("a{Risen?}", "diamond", "Risen?"),
        ("a{{Prepare}}", "hexagon", "Prepare"),
        ("a[/In/]", "rectangle", "In"),
        ("a[/usr/bin]", "rectangle", "/usr/bin"),
        ("a>Flag]", "rectangle", "Flag"),
        ('a["f(x) [1]"]', "rectangle", "f(x) [1]"),
        ("a[one<br/>two]", "rectangle", "one\ntwo"),
        ('a["x < y #amp; y > #35;1"]', "rectangle", "x < y & y > #1"),
        ('a["List<T>"]', "rectangle", "List<T>"),
        ('a["`**Bold** snake_case_name\n  next`"]', "rectangle", "Bold snake_case_name\nnext"),
        ("a[fa:fa-car Car]", "rectangle", "Car"),
        ("a[H<sub>2</sub>O]", "rectangle", "H₂O"),
        (r'a["$$\nu^2$$"]', "rectangle", r"$\nu^2$"),
        ('a@{ shape: cyl, label: "Logs, old" }', "cylinder", "Logs, old"),
        ("a[first]\na{second} --> b\na", "diamond", "second"),
    ],
)
def test_brackets_give_the_box_and_the_label(chart, vertex, box, label):
    found = chart(vertex).nodes["a"]
    assert (found["box"], found.get("label")) == (box, label)


@pytest.mark.parametrize(
    ("link", "attributes"),
    [
        ("-->|yes|", {"label": "yes"}),
        ('--> |"a|b"|', {"label": "a|b"}),
        ("-- well-made -->", {"label": "well-made"}),
        ("--no-->", {"label": "no"}),
        ("-. maybe .->", {"label": "maybe", "dash": "dotted"}),
        ("== main ==>", {"label": "main", "line_width": 2.5}),
        ("<-->", {"dir": "both"}),
        ("~~~", {"invisible": True}),
    ],
)
def test_a_link_keeps_its_text_and_style(chart, link, attributes):
    assert chart(f"a {link} b").edges["a", "b"] == attributes


def test_classes_and_styles_apply_wherever_they_stand(chart):
    graph = chart(
        """classDef default fill:#eee
        a:::hot --> b --> c
        class b,c cold; style c fill:rgb(0, 128, 0),font-size:20px
        classDef hot fill:#f96,stroke:#333,stroke-width:4px,color:white;
        classDef cold stroke-dasharray: 5 5
        linkStyle 1 stroke:red,fill:none"""
    )
    looks = [[graph.nodes[v].get(key) for key in ("fill", "line_width", "dash")] for v in "abc"]
    assert looks == [["#ff9966", 4, None], ["#eeeeee", None, "dashed"], ["#008000", None, "dashed"]]
    assert [data for *_, data in graph.edges(data=True)] == [{}, {"stroke": "#ff0000"}]
    assert graph.graph["undrawn"] == ["style properties ('font-size')"]


def test_subgraphs_are_groups(chart):
    graph = chart(
        """a --> b
        subgraph house [The house]
            b --> c
            subgraph Top floor
                c
            end
        end
        subgraph yard; d --> b; end
        style yard fill:#cfc""",
        "---\ntitle: 'Home: a tour'\n---\n%% a remark\nflowchart RL",
    )
    assert list(graph) == ["a", "b", "c", "d"]
    assert (graph.graph["title"], graph.graph["direction"]) == ("Home: a tour", "RL")
    assert graph.graph["groups"] == [
        {"id": "house", "label": "The house", "members": ["b", "c"]},
        {"id": "yard", "label": "yard", "members": ["d"], "fill": "#ccffcc"},
        {"id": "Top floor", "label": "Top floor", "members": ["c"]},
    ]


def test_a_link_to_a_subgraph_is_kept_and_told(read):
    reading = read("c.mmd", "graph TD\nx --> s\nsubgraph s [Shed]\ny\nend")
    assert reading.labels == ["x", "Shed", "y"]
    assert reading.graph.graph["groups"][0]["members"] == ["s", "y"]
    assert "edges end there" in reading.notes[0]


NOTES = """# Notes
````markdown
```mermaid
graph TD; quoted --> example
```
````
```mermaid
pie title Shares
```
- In a list:
  ~~~mermaid
  graph TD
    a --> b
  ~~~
```mermaid
graph TD; c --> d
```
"""


@pytest.mark.parametrize("name", ["notes.md", "notes"])
def test_markdown_gives_its_first_flowchart(read, refusal, name):
    reading = read(name, NOTES)
    assert (list(reading.graph.edges), reading.format) == ([("a", "b")], "mermaid")
    assert reading.notes == ("read the first of 2 flowcharts",)
    assert refusal(name, NOTES.replace("a --> b", "a -> b")).startswith("line 13: ")


def test_a_flowchart_is_told_by_its_content(edges):
    assert edges("chart.txt", "graph TD;A-->B") == ["A>B"]
    assert edges("words.txt", "graph tree\ntree leaf\n") == ["graph-tree", "leaf-tree"]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("c.txt", "sequenceDiagram\n A->>B: hi", "line 1: a Mermaid 'sequenceDiagram' is not"),
        ("c", "%% x\nstateDiagram-v2\n a --> b", "line 2: a Mermaid 'stateDiagram-v2' is not"),
        ("c.mmd", 'pie\n "a": 1', "line 1: a Mermaid 'pie' is not"),
        ("c.md", "```mermaid\nerDiagram\n```\n", "line 2: a Mermaid 'erDiagram' is not"),
        ("c.md", "# Title\nSome words here\n", "has no Mermaid flowchart"),
        ("c.mmd", "a --> b", "line 1: a Mermaid flowchart starts with"),
        ("c.mmd", "graph TD\na[one --> b[two]", "line 2: this '[' is not closed"),
        ("c.mmd", "graph TD\nWeb app --> b", "line 2: expected a link such as '-->'"),
        ("c.mmd", "graph TD\na -->", "line 2: expected the id of a vertex, but found nothing"),
        ("c.mmd", "graph TD\nsubgraph s\na", "line 2: this subgraph has no 'end'"),
        ("c.mmd", "graph TD\na\nend", "line 3: this 'end' closes no subgraph"),
    ],
)
def test_what_is_no_flowchart_is_refused_in_one_line(refusal, name, text, message):
    assert refusal(name, text).startswith(message)
