"""Export then import is the identity, whatever the IDs and names hold."""

from dataclasses import replace

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from stalbp_desktop import Layout, Line, Method, Project, Question, Settings, Task, read, write
from stalbp_desktop.line import SECONDS_PER_UNIT, arrange

TRAPS = [
    *("=1+1", "+A1", "-", "@x", "'", "'=x", "0", "007", "7.0", "4,6", "4;6", "4 6", "1e3", "1-3"),
    *("none", "Total", "Task", "TRUE", "#N/A", "2024-01-02", "1:30", "[]", "a", "A", '"', '"a"'),
    *(
        " a",
        "a ",
        "\t",
        "\n",
        "\r",
        "\r\n",
        "\x01",
        "\x00",
        "\xa0",
        "\ufeff",
        "\ufffe",
        "ü",
        "工序",
    ),
    *(
        "_x0041_",
        "_x005F_",
        "_x0041",
        "x0042_",
        "<b>",
        "<r>a</r>",
        "&amp;",
        "{=A1}",
        "mailto:a",
        "😀",
    ),
]
texts = st.lists(st.sampled_from(TRAPS) | st.text(max_size=3), max_size=3).map("".join)
times = st.floats(0, 1e9) | st.integers(0, 99) | st.just(0.1 + 0.2)


@st.composite
def projects(draw):
    ids = draw(st.lists(texts.filter(str.strip), min_size=1, max_size=6, unique=True))
    tasks = []
    for i, task_id in enumerate(ids):
        earlier = st.lists(st.sampled_from(ids[:i]), unique=True) if i else st.just([])
        allowed = sorted(draw(st.sets(st.integers(1, 9), max_size=4)))
        relations = draw(earlier), draw(earlier), draw(earlier)
        current = draw(st.none() | st.integers(1, 9))
        tasks.append(
            Task(task_id, draw(times), draw(times), draw(texts), *relations, current, allowed)
        )
    line = Line(tasks, draw(st.sampled_from(list(SECONDS_PER_UNIT))), draw(texts))
    settings = Settings(
        draw(st.floats(1e-3, 1e6)),
        draw(st.floats(0, 9)),
        draw(st.sampled_from(Layout)),
        draw(st.integers(1, 4)),
        draw(st.floats(0.1, 600)),
        draw(st.sampled_from(Method)),
        draw(st.sampled_from(Question)),
        draw(st.integers(1, 50)),
    )
    balance = arrange(line, settings.layout, {i: draw(st.integers(1, 3)) for i in ids}, 4)
    return draw(
        st.sampled_from([Project(line, settings, balance), Project(line, settings), Project(line)])
    )


def chain(ids):
    tasks = [Task(text, 1, 0, text, ids[i - 1 : i]) for i, text in enumerate(ids)]
    return Project(Line(tasks, name="&P"), Settings(1))


@pytest.mark.parametrize("suffix", [".stalbp", ".xlsx", ".csv"])
@given(project=projects())
@example(project=chain([text for text in TRAPS if text.strip()]))
# These two fail if a new XlsxWriter ignores the patches in workbook/sheet.py.
@example(project=Project(Line([Task("a", 0.1 + 0.2)], name="line")))
@example(project=chain(["_x0041_x0042_", "_x0041\r", "_x005F_x0041_"]))
def test_export_then_import_changes_nothing(tmp_path_factory, suffix, project):
    path = tmp_path_factory.mktemp("trip") / f"line{suffix}"
    write(project, path)
    again = read(path)
    if suffix == ".csv":  # It holds the tasks alone.
        project = Project(replace(project.line, name="line"))
    assert again == project
