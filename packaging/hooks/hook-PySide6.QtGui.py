"""Replaces PyInstaller's hook, to leave out the unused plug-ins and all that they link to."""

import re
from pathlib import Path

from PyInstaller.utils.hooks.qt import add_qt6_dependencies

USED_PLUGINS = re.compile(
    r"platforms/(lib)?q(windows|xcb|wayland|offscreen)"
    r"|imageformats/(lib)?q(svg|ico|jpeg)\."
    r"|iconengines/"
    r"|platforminputcontexts/lib(compose|ibus)"
    r"|platformthemes/libqxdgdesktopportal"
    r"|wayland-shell-integration/libxdg-shell"
    r"|wayland-decoration-client/"
)

hiddenimports, binaries, datas = add_qt6_dependencies(__file__)
binaries = [entry for entry in binaries if USED_PLUGINS.search(Path(entry[0]).as_posix())]
