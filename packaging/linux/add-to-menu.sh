#!/bin/sh
# Adds StALBP Desktop, where it now lies, to this user's menu and opens .stalbp files with it.
# With --remove, undoes that.
set -eu
here=$(dirname "$(readlink -f "$0")")
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/stalbp.desktop
icon=$data/icons/hicolor/scalable/apps/stalbp.svg
file_type=$data/mime/packages/stalbp.xml

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$icon" "$file_type"
    echo "StALBP Desktop is out of the menu."
else
    mkdir -p "${entry%/*}" "${icon%/*}" "${file_type%/*}"
    cat "$here/stalbp.svg" >"$icon"
    # A desktop entry escapes twice: once for the quoted argument, once for the string value.
    program=$(printf %s "$here/stalbp" | sed 's/["`$\\]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
    { grep -v '^Exec=' "$here/stalbp.desktop"; printf 'Exec="%s" %%f\n' "$program"; } >"$entry"
    cat >"$file_type" <<'END'
<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-stalbp">
    <comment>StALBP project</comment>
    <icon name="stalbp"/>
    <glob pattern="*.stalbp"/>
  </mime-type>
</mime-info>
END
    echo "StALBP Desktop is in the menu."
fi
# Not every desktop has these two, or needs them.
update-mime-database "$data/mime" 2>/dev/null || true
update-desktop-database "$data/applications" 2>/dev/null || true
