"""The folders of src/ use one another only in the order that docs/architecture.md gives."""
import re
from collections import defaultdict
from graphlib import TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCES = {path.relative_to(ROOT / "src"): path.read_text(encoding="utf-8")
           for path in (ROOT / "src").rglob("*.[ch]pp")}
INCLUDES = [(path, Path(name)) for path, text in SOURCES.items()
            for name in re.findall(r'^#include "(.*)"', text, re.MULTILINE)]
INCLUDES = [(user, used) for user, used in INCLUDES if used.parts[0] != "pseudodiff"]  # the public API
ORDER = re.findall(r"^\| `src/(\w+)/`", (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8"),
                   re.MULTILINE)
PROGRAM = ORDER[ORDER.index("formats"):]


def test_every_folder_has_its_place():
    assert {path.parts[0] for path in SOURCES} <= set(ORDER)
    assert len(INCLUDES) > 100 and [pair for pair in INCLUDES if pair[1] not in SOURCES] == []


def test_folders_use_only_those_above_them():
    assert [(user, used) for user, used in INCLUDES
            if ORDER.index(used.parts[0]) > ORDER.index(user.parts[0])] == []


def test_program_uses_the_library_through_its_public_api():
    assert [(user, used) for user, used in INCLUDES
            if user.parts[0] in PROGRAM and used.parts[0] not in [*PROGRAM, "support"]] == []


def test_subfolders_of_simulation_and_app_make_no_circle():
    """A folder's own files count as one more subfolder."""
    uses = defaultdict(set)
    for user, used in INCLUDES:
        if user.parts[0] in ("simulation", "app") and user.parent != used.parent:
            uses[user.parent].add(used.parent)
    assert len(list(TopologicalSorter(uses).static_order())) > 10


def test_simulation_keeps_to_its_communicator_and_its_structs():
    forbidden = (r"COMM_WORLD|PetscOptions(?:Get|Has|Find|Set)|"
                 r"\b(?:f?printf|f?puts|PetscPrintf)\(|std::c(?:out|err)")
    assert [(path, word) for path, text in SOURCES.items() if path.parts[0] == "simulation"
            for word in re.findall(forbidden, text)] == []
