#!/bin/sh
# Installs gate-xl on a Mac, or upgrades it, from the folder that this one is in. It needs Python and the network.
source_folder=$(cd "$(dirname "$0")/.." && pwd)
environment="$HOME/gate-xl"
python="$environment/bin/python"

fail() {
    printf '\nInstall did not finish. %s\n' "$1"
    exit 1
}

is_new_enough() {
    "$1" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null
}

[ -f "$source_folder/setup.cfg" ] || fail "Leave this script in the xl folder of gate-xl, and double-click it there."

if ! is_new_enough "$python"; then
    found=
    # Apple's own python3 is too old, so python.org's and Homebrew's places are tried too.
    for candidate in python3 /Library/Frameworks/Python.framework/Versions/3.*/bin/python3 \
        /opt/homebrew/bin/python3 /usr/local/bin/python3; do
        if is_new_enough "$candidate"; then
            found=$candidate
            break
        fi
    done
    [ -n "$found" ] || fail "Install Python 3.11 or later from python.org, then double-click this again."
    rm -f "$environment"/bin/python* # links to a Python that is gone or too old, which venv would keep
    "$found" -m venv "$environment" || fail "Python could not make the folder $environment."
fi

echo "Installing gate-xl in $environment. This takes a few minutes..."
"$python" -m pip install --quiet "$source_folder" || fail "Check the network, then double-click this again."
"$python" -P -m gate_xl.addin.install.warm_up >/dev/null || fail "gate-xl does not work with this Python; the line above says why."
"$python" -P -m gate_xl addin install || fail "The line above says why."
"$python" -P -m gate_xl addin doctor
