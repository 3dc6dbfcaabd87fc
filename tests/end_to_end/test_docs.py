import json
import re
from functools import cache
from importlib import import_module
from urllib.parse import unquote, urlsplit

import pytest
from markdown_it import MarkdownIt

from solvwatch.settings import Settings
from tests.support import reference
from tests.support.places import ROOT
from tests.support.service import solvwatch

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
SOURCE_FOLDERS = ("core", "alerts", "streams", "solvwatch", "tests", "benchmarks", "examples", "docs")
SOURCE_PATH = re.compile(rf"(?<![\w/.~-])(?:{'|'.join(SOURCE_FOLDERS)})/[\w./<>*-]*[\w>*]")


def text_of(path):
    return (ROOT / path).read_text(encoding="utf-8")


@cache
def tokens_of(page):
    blocks = MarkdownIt("commonmark").enable("table").parse(text_of(page))
    return [token for block in blocks for token in (block, *(block.children or ()))]


@cache
def anchors_in(page):
    """As GitHub derives them from the headings."""
    tokens, anchors = tokens_of(page), set()
    for index, token in enumerate(tokens):
        if token.type == "heading_open":
            words = "".join(part.content for part in tokens[index + 1].children)
            anchor = first = re.sub(r"[^\w -]", "", words.lower()).replace(" ", "-")
            repeats = 0
            while anchor in anchors:
                repeats += 1
                anchor = f"{first}-{repeats}"
            anchors.add(anchor)
    return anchors


def links_in(page):
    """The file and anchor of each link and image that stays in the repository."""
    for token in tokens_of(page):
        addresses = [token.attrs[key] for key in ("href", "src") if key in token.attrs]
        if token.type.startswith("html"):
            addresses += re.findall(r'(?:href|src)="([^"]+)"', token.content)
        for address in map(urlsplit, addresses):
            if not address.scheme:
                file = (page.parent / unquote(address.path)).resolve() if address.path else page
                yield file, unquote(address.fragment)


def test_every_link_and_image_leads_to_its_file_and_heading():
    broken = [
        f"{page.relative_to(ROOT)}: {file}#{anchor}"
        for page in PAGES
        for file, anchor in links_in(page)
        if not file.exists() or (anchor and anchor not in anchors_in(file))
    ]
    assert broken == []


def test_every_page_is_reached_from_the_readme():
    reached = [ROOT / "README.md"]
    for page in reached:
        reached += {file for file, _ in links_in(page) if file in PAGES and file not in reached}
    assert set(reached) == set(PAGES)


def test_every_source_path_that_a_page_names_exists():
    """A Python example names the file that the reader is to write."""
    missing = [
        f"{page.relative_to(ROOT)}: {path}"
        for page in PAGES
        for token in tokens_of(page)
        if token.type == "code_inline" or (token.type == "fence" and token.info != "python")
        for path in SOURCE_PATH.findall(token.content)
        if "<" not in path and not any(ROOT.glob(path))
    ]
    assert missing == []


def test_the_python_examples_import_names_that_exist():
    examples = [token.content for page in PAGES for token in tokens_of(page) if token.info == "python"]
    imports = re.findall(r"^from ([\w.]+) import ([\w, ]+?)(?: as \w+)?$", "\n".join(examples), re.MULTILINE)
    assert imports
    missing = [
        f"{module}.{name}"
        for module, names in imports
        for name in names.split(", ")
        if not hasattr(import_module(module), name)
    ]
    assert missing == []


def test_every_page_that_the_code_names_exists():
    sources = [file for folder in SOURCE_FOLDERS for file in (ROOT / folder).rglob("*.py")]
    named = {name for file in sources for name in re.findall(r"docs/[\w/-]+\.md", text_of(file))}
    assert named
    assert [name for name in named if not (ROOT / name).exists()] == []


@pytest.mark.parametrize("file", reference.PAGES)
def test_the_reference_is_the_one_that_the_code_generates(file):
    assert text_of(reference.FOLDER / file) == reference.PAGES[file](), "run: make docs"


def test_every_command_option_setting_and_route_is_described():
    texts = {name: field.description for name, field in Settings.model_fields.items()}
    for name, command in reference.all_commands().items():
        texts |= {name: command.help} | {f"{name} {each.name}": each.help for each in command.params}
    for path, operations in reference.http_app().openapi()["paths"].items():
        texts |= {f"{method} {path}": each.get("description") for method, each in operations.items()}
    assert [name for name, text in texts.items() if not text] == []


def test_the_published_schema_is_the_one_that_the_models_generate():
    current = json.loads(solvwatch("schema").stdout)
    assert json.loads(text_of("docs/event.schema.json")) == current, "run: make docs"


def test_the_producer_in_the_docs_is_the_tested_example():
    assert text_of("examples/producer.py").partition("\n\n")[2] in text_of("docs/integrator/events.md")


def test_the_demo_plays_the_case_whose_closes_are_known():
    assert text_of("solvwatch/demo/cooperative.jsonl") == text_of("tests/cases/cooperative.jsonl")
