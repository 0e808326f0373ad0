"""The manual's examples run, and its links and options exist.

A page runs from top to bottom in one empty folder with a copy of `gallery/`. Its `sh` blocks go to
bash and its `python` blocks to Python. On the line before a block, `<!-- not run -->` skips it and
`<!-- file: NAME -->` saves it. A command that should fail ends in `# exit N`.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import typer

from storyplan.cli.app import app

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^(?:<!-- (.*?) -->\n+)?```(\w*)\n((?s:.*?))^```$", re.MULTILINE)
COMMANDS = typer.main.get_command(app).commands

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def text_of(page):
    return page.read_text(encoding="utf-8")


def flags_of(command):
    return {flag for option in command.params for flag in (*option.opts, *option.secondary_opts)}


def run_examples(text, folder):
    names = {}
    for remark, language, code in BLOCK.findall(text):
        if remark.startswith("file: "):
            path = folder / remark.removeprefix("file: ")
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(code, encoding="utf-8")
        elif remark == "not run":
            continue
        elif language == "python":
            exec(code, names)
        elif language == "sh":
            run_shell(code, folder)


def run_shell(code, folder):
    script = re.sub(r"(?m)^(.*\S)\s+# exit (\d)\b.*", r"s=0; \1 || s=$?; test $s = \2", code)
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        ["bash", "-exc", script],
        cwd=folder,
        env=os.environ | {"PATH": path},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr[-2000:]


@each_page
def test_the_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "gallery", tmp_path / "gallery")
    monkeypatch.chdir(tmp_path)
    run_examples(text_of(page), tmp_path)


@pytest.mark.parametrize("code", ["false\ntrue", "true  # exit 1", "(exit 2)  # exit 1\ntrue"])
def test_an_example_with_the_wrong_exit_code_is_caught(code, tmp_path):
    with pytest.raises(AssertionError):
        run_examples(f"```sh\n{code}\n```\n", tmp_path)


@each_page
def test_links_lead_somewhere(page):
    prose = re.sub("`[^`]*`", "", BLOCK.sub("", text_of(page)))
    links = re.findall(r"\]\(([^)\s]+)\)", prose) + re.findall(r'(?:src|href)="([^"]+)"', prose)
    broken = []
    for link in (link for link in links if "://" not in link):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    assert broken == []


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", text_of(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_options_in_examples_exist(page):
    text = text_of(page).replace("\\\n", " ")
    calls = re.findall(rf"storyplan ({'|'.join(COMMANDS)})\b([^`|#\n;&]*)", text)
    used = {(name, flag) for name, rest in calls for flag in re.findall(r" (--[a-z-]+)", rest)}
    assert {
        (n, flag) for n, flag in used if flag not in {"--help", *flags_of(COMMANDS[n])}
    } == set()


def test_every_option_is_in_the_manual():
    documented = set(re.findall(r"--[a-z-]+", text_of(ROOT / "docs" / "commands.md")))
    options = [option for command in COMMANDS.values() for option in command.params]
    flags = [{*option.opts, *option.secondary_opts} for option in options]
    assert [f for f in flags if min(f).startswith("--") and not f & documented] == []
