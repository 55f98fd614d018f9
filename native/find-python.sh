#!/usr/bin/env bash
# Prints the first Python that has the modules named. Debian's packages serve only Debian's own, which may not lead the PATH.
for python in ${PYTHON:+"$PYTHON"} python3 /usr/bin/python3; do
    if "$python" -c 'import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, sys.argv[1:])))' "$@" 2>/dev/null; then
        command -v "$python"
        exit
    fi
done
echo "No Python has all of: $*. Install them, or set PYTHON to one that has." >&2
exit 1
