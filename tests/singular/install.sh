# make install and uninstall, with a prefix and with DESTDIR.
. tests/singular/checks.inc
unset SINGULARPATH MAKEFLAGS DESTDIR

prefix="$MPFLOW_TMP/it's a \"prefix\""
line=$(make -s install PREFIX="$prefix" | grep '^export ')
(
    eval "$line"
    cd /
    Singular -q --no-rc "$prefix/share/doc/mpflow/examples/paper.sing" </dev/null
) >"$MPFLOW_TMP/output"
grep -q '^12 of 16 players satisfied' "$MPFLOW_TMP/output" || fail "$(cat "$MPFLOW_TMP/output")"
make -s uninstall PREFIX="$prefix"
[ -z "$(find "$prefix" -name '*mpflow*' -path "$prefix/*")" ] || fail "uninstall left files"

stage=$MPFLOW_TMP/stage
make -s install PREFIX= DESTDIR="$stage" >"$MPFLOW_TMP/output"
! grep SINGULARPATH "$MPFLOW_TMP/output" || fail "a line to add, though none is needed"
found=
for directory in $(echo 'system("SingularLib");' | Singular -q --no-rc | tr : ' '); do
    for file in mpflow.lib mpflowcore.so; do
        [ ! -f "$stage$(realpath -ms "$directory")/$file" ] || found="$found $file"
    done
done
[ "$found" = " mpflow.lib mpflowcore.so" ] || fail "on Singular's search path:$found"
make -s uninstall PREFIX= DESTDIR="$stage"
[ -z "$(find "$stage" -type f)" ] || fail "uninstall left files in DESTDIR"
