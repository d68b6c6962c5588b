#!/bin/sh
# What the shell tests share.
set -eu

fail() {
    printf '%s\n' "$*"
    exit 1
}

# Runs the script on standard input as a test, with the library and checks.lib loaded.
singular() {
    { printf 'LIB "mpflow.lib"; LIB "checks.lib"; ' && cat; } >"$MPFLOW_TMP/script.sing"
    tests/singular/run --show "$MPFLOW_TMP/script.sing"
}
