"""Files as version 1.0 wrote them. Never remake these: add a sample for each new format."""

from pathlib import Path

from stalbp_desktop import Line, Project, Settings, Status, Task, rank, read
from tests.projects import U_BALANCE

SAMPLES = Path(__file__).parent / "samples"
LINE = Line(
    (
        Task("A", 4, 0.3, "Mount the housing", (), ("D",), (), 1, (1, 2, 4)),
        Task("B", 6, 0.4, "Lager einpressen, Ø 20", ("A",), (), ("A",), 1),
        Task("C", 3, 0.2, "=seal", ("B",), current_station=2),
        Task("D", 5, 0.3, "", ("B", "C"), current_station=2),
    ),
    "min",
    "Pump line",
)
SETTINGS = Settings(10, 1.64, "u", 2, 5, "mip")


def test_a_project_of_format_1_opens():
    project = read(SAMPLES / "format-1.stalbp")
    assert (project.line, project.settings, project.balance) == (LINE, SETTINGS, U_BALANCE)
    assert (project.valid_result.status, project.notes) == (Status.OPTIMAL, ())
    assert [(kept.name, kept.balance) for kept in project.kept] == [("Plan B", U_BALANCE)]
    assert [(row.result.status, row.rank) for row in rank(project.study)] == [
        (Status.INFEASIBLE, None),
        (Status.OPTIMAL, 1),
    ]


def test_a_workbook_of_format_1_opens():
    assert read(SAMPLES / "format-1.xlsx") == Project(LINE, SETTINGS, U_BALANCE)
