#!/bin/sh
# Puts the game in your applications menu, and lets it open replays. Run it again after a move.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
mkdir -p "$data/applications" "$data/icons/hicolor/128x128/apps" "$data/mime/packages"
cp "$here/icon.png" "$data/icons/hicolor/128x128/apps/orbital-defense.png"

# The desktop entry specification has its own quoting.
program=$(printf '%s' "$here/orbital-defense" | sed 's/["`$\\]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
{
    grep -v '^Exec=' "$here/orbital-defense.desktop"
    printf 'Exec="%s" %%f\n' "$program"
} >"$data/applications/orbital-defense.desktop"

cat >"$data/mime/packages/orbital-defense.xml" <<'END'
<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-orbital-defense-replay">
    <comment>Orbital Defense replay</comment>
    <glob pattern="*.odr"/>
  </mime-type>
</mime-info>
END
if command -v update-mime-database >/dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database "$data/applications"; fi
echo "Orbital Defense is in your menu."
