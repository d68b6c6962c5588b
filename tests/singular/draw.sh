# mpflowdraw with Graphviz: the formats, odd text and paths, and a Graphviz that is absent or fails.
. tests/singular/checks.inc
export OUT="$MPFLOW_TMP"

singular <<'END'
string out = system("getenv", "OUT") + "/";
def P = mpflowread("examples/table2.min");
def S = mpflowsolve(P);
mpflowdraw(P, S, out + "a.svg");
mpflowdraw(P, S, out + "a.PNG", "layout", "neato");
mpflowdraw(P, S, out + "a.pdf", "layout", "sfdp");
list labels = "\"]; 9 -> 8; 7 [label=\"", "\\N\\", "<b>&amp;</b>", "Zürich", "two" + newline + "lines";
mpflowdraw(P, S, out + "it's $(a) `b`; -o c.svg", "labels", labels, "title", "\"}");
END
grep -q '<svg' "$OUT/a.svg" || fail "no SVG"
head -c 4 "$OUT/a.PNG" | grep -qa PNG || fail "no PNG"
head -c 4 "$OUT/a.pdf" | grep -qa %PDF || fail "no PDF"

odd="$OUT/it's \$(a) \`b\`; -o c.svg"
[ "$(grep -c 'class="node"' "$odd") $(grep -c 'class="edge"' "$odd")" = "5 16" ] ||
    fail "a label changed the graph"
for text in '&quot;]; 9 &#45;&gt; 8; 7 [label=&quot;' "\\N\\" '&lt;b&gt;&amp;amp;&lt;/b&gt;' \
    Zürich two lines '&quot;}'; do
    grep -qF ">$text</text>" "$odd" || fail "the picture lacks $text"
done

# Singular puts its own directory, where the real dot may be too, at the front of PATH.
mkdir "$OUT/bin"
cp "$OUT/a.svg" "$OUT/kept.svg"
with_path() {
    singular <<END
def old = system("setenv", "PATH", "$OUT/bin");
refused("$1");
mpflowdraw(mpflowread("examples/table2.min"), "$OUT/a.svg");
END
    cmp "$OUT/a.svg" "$OUT/kept.svg"
}
with_path "Install the package graphviz"
printf '#!/bin/sh\necho "<svg"; echo "Error: out of ink" >&2; exit 1\n' >"$OUT/bin/dot"
chmod +x "$OUT/bin/dot"
with_path "Graphviz failed: Error: out of ink"
