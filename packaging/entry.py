"""Where the executables start: as the application, as its solver child, or to try themselves."""

import os
import sys
from pathlib import Path

from stalbp_desktop.solver.messages import CHILD_FLAG


def main(arguments: list[str]) -> int:
    provide_streams()
    if arguments[:1] == [CHILD_FLAG]:
        from stalbp_desktop.solver import child

        child.main(arguments[1:])
    if sys.platform == "linux":
        restore_library_path()
        provide_locale()
    if arguments[:1] == ["--self-test"] and len(arguments) == 2:
        from stalbp_desktop.ui import self_test

        return self_test.run(Path(arguments[1]))
    from stalbp_desktop import cli

    return cli.main(arguments)


def provide_streams() -> None:
    """A Windows program without a console starts with None for its standard streams."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open(mode, encoding="utf-8"))  # noqa: SIM115


def restore_library_path() -> None:
    """Keep the bundled libraries from the programs that this one starts, such as a PDF viewer."""
    os.environ.pop("LD_LIBRARY_PATH", None)
    if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
        os.environ["LD_LIBRARY_PATH"] = original
    # The solver's children then set the path up again for themselves.
    os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"


def provide_locale() -> None:
    """As an ordinary Python does at its start. Qt complains of a locale that is not UTF-8."""
    if not any(os.environ.get(name) for name in ("LC_ALL", "LC_CTYPE", "LANG")):
        os.environ["LC_CTYPE"] = "C.UTF-8"


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
