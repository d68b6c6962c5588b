# Prints the ```singular blocks of a Markdown page as one script. A page other than the README may
# take the library for loaded.
#
# With -v output=FILE, checks instead that the lines of its ```output blocks come in that file, in
# order. Spacing is ignored, and "..." ends a line that is cut or stands for lines left out.
function squeezed(text) { gsub(/[ \t]/, "", text); return text }

function comes(wanted,    cut, line) {
    cut = sub(/\.\.\.$/, "", wanted)
    if (wanted == "") return 1
    while ((getline line <output) > 0) {
        line = squeezed(line)
        if (cut ? index(line, wanted) == 1 : line == wanted) return 1
    }
    return 0
}

FNR == 1 && output == "" { printf "%s", FILENAME == "README.md" ? "" : "LIB \"mpflow.lib\"; " }
/^```/ { kind = open ? "" : substr($0, 4); open = !open; $0 = "" }

# Other lines become empty, so that an error names the page's own line.
output == "" { print kind == "singular" ? $0 : "" }
output != "" && kind == "output" && !comes(squeezed($0)) {
    print "  line " FNR " is not what Singular prints: " $0
    exit 1
}
