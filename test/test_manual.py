"""The manual's links, examples and tables are true."""

import re
import shlex
import shutil
import subprocess

import pytest
from harness import ROOT

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def anchors(page):
    titles = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    assert page.name == "README.md" or f"({page.relative_to(ROOT)})" in PAGES[0].read_text()
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
        linked = page.parent / path if path else page
        assert linked.exists(), path
        assert not anchor or anchor in anchors(linked), f"{path}#{anchor}"


def examples():
    """Yields each example of `auction` on the example files, with its output if that is shown."""
    for page in PAGES:
        for kind, text in BLOCK.findall(page.read_text()):
            first, _, shown = text.partition("\n")
            if kind == "console" and first.startswith("$ auction "):
                yield pytest.param(first[2:], shown, id=first[2:])
            elif kind == "sh" and first.startswith("auction ") and "examples/" in first:
                yield pytest.param(text, None, id=shlex.join(shlex.split(first, comments=True)))


@pytest.mark.parametrize(("script", "shown"), list(examples()))
def test_examples_do_what_they_show(script, shown, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    printed = subprocess.check_output(["sh", "-ec", script], cwd=tmp_path, text=True)
    if shown:
        assert printed == shown
    else:
        assert printed or len(list(tmp_path.iterdir())) > 1  # a result, or a file of results


def test_the_tables_list_the_endpoints_of_a_node(world):
    listed = set()
    for names, kind in re.findall(
        r"^\| (`.*`) \| `(\w+/(?:msg|srv)/\w+)` \|",
        (ROOT / "docs/node.md").read_text(),
        re.MULTILINE,
    ):
        for name in re.findall(r"`(.*?)`", names):
            full = name if name.startswith("/") else "/tb1/" + name.replace("~", "auction_node")
            listed.add((full, kind))

    def endpoints():
        node = world.node
        if ("auction_node", "/tb1") not in node.get_node_names_and_namespaces():
            return set()
        queries = (
            node.get_publisher_names_and_types_by_node,
            node.get_subscriber_names_and_types_by_node,
            node.get_service_names_and_types_by_node,
        )
        found = [pair for query in queries for pair in query("auction_node", "/tb1")]
        standard = ("rcl_interfaces/", "type_description_interfaces/")
        return {
            (name, kind)
            for name, (kind,) in found
            if not kind.startswith(standard) and "/_action/" not in name
        }

    world.robot("tb1", use_sim_time=True)
    world.wait(lambda: endpoints() >= listed, "for every endpoint in the manual")
    assert endpoints() == listed
