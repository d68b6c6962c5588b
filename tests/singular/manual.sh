# The manual's links lead somewhere, and the README lists every page.
. tests/singular/checks.inc

anchors() { sed -n 's/^##* //p' "$1" | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9_\n-'; }

for page in README.md doc/*.md; do
    [ "$page" = README.md ] || grep -q "^| \[.*]($page) |" README.md ||
        fail "README.md does not list $page"
    # shellcheck disable=SC2016 # the backticks are Markdown's
    sed '/^```/,/^```/d; s/`[^`]*`//g' "$page" | grep -o ']([^)]*)' | sed 's/^](//; s/)$//' |
        while IFS='#' read -r file anchor; do
            case $file in
            https://*) continue ;;
            '') target=$page ;;
            *) target=$(dirname "$page")/$file ;;
            esac
            [ -e "$target" ] || fail "$page links to $file, which is missing"
            [ -z "$anchor" ] || anchors "$target" | grep -qx -- "$anchor" ||
                fail "$page links to $file#$anchor, which is no heading"
        done
done
