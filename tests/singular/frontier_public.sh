#!/bin/sh
# Every answer in $MPFLOW_DATA's molp/, bicriteria/ and multicommodity/.
set -eu
if [ ! -d "${MPFLOW_DATA-}" ]; then
    echo "skipped: MPFLOW_DATA is not set"
    exit 0
fi
script=$MPFLOW_TMP/public.sing

# solve FILE: prints its outcome and number of facets, then "1 point" and "0 ray" for each.
solve() {
    cat >"$script" <<END
LIB "mpflow.lib";
def F = mpflowmolp("$1");
F.outcome, size(F.facets);
proc show(int kind, bigintmat M)
{
  string line;
  int i, j;
  for (i = 1; i <= nrows(M); i++)
  {
    line = string(kind);
    for (j = 2; j <= ncols(M); j++) { line = line + " " + string(M[i,j]) + "/" + string(M[i,1]); }
    line;
  }
}
show(1, F.points);
show(0, F.rays);
END
    tests/singular/run --show "$script"
}

# agrees FILE OUTCOME TOLERANCE KINDS: the rows of those kinds pair off with those on standard input.
# Rays are scaled to a greatest entry of 1. With tolerance 0, fractions are compared exactly.
agrees() {
    cat >"$MPFLOW_TMP/known"
    solve "$1" >"$MPFLOW_TMP/found"
    awk -v name="$1" -v outcome="$2" -v tolerance="$3" -v kinds="$4" '
        function abs(x) { return x < 0 ? -x : x }
        function parse(row,    i, part, most) {
            for (i = 2; i <= NF; i++) {
                bottom[row, i] = split($i, part, "/") == 2 ? part[2] : 1
                top[row, i] = part[1]
                if (abs(part[1] / bottom[row, i]) > most) most = abs(part[1] / bottom[row, i])
            }
            for (i = 2; i <= NF && $1 == 0; i++) bottom[row, i] *= most
        }
        function matches(k,    i) {
            for (i = 2; i <= NF; i++)
                if (abs(top[k, i] * bottom[0, i] - top[0, i] * bottom[k, i]) > \
                    tolerance * bottom[0, i] * bottom[k, i]) return 0
            return kind[k] == $1
        }
        function wrong(what) { print name ": " what; bad = 1 }
        FILENAME ~ /known$/ { if (NF > 0) { kind[++known] = $1; parse(known) }; next }
        FNR == 1 { if (index($0, outcome) != 1) wrong("expected " outcome ", not " $0); next }
        index(kinds, $1) {
            parse(0)
            for (k = 1; k <= known && (k in paired || !matches(k)); k++) continue
            if (k > known) wrong("unexpected row " $0); else { paired[k]; found++ }
        }
        END { if (found != known) wrong(found " of " known " rows were found"); exit bad }
    ' "$MPFLOW_TMP/known" "$MPFLOW_TMP/found"
}

molp=$MPFLOW_DATA/molp
for name in ex01 ex10 ex11; do
    agrees "$molp/$name.vlp" optimal 1e-6 01 <"$molp/${name}_img_p.sol"
done
agrees "$molp/ex02.vlp" infeasible 0 01 </dev/null
agrees "$molp/ex03.vlp" novertex 0 01 </dev/null
agrees "$molp/ex04.vlp" unbounded 0 01 </dev/null
sed -n 's/^V/1/p' "$molp/10-12-844-a.res" | agrees "$molp/10-12-844-a.vlp" "optimal 817" 0 1
for known in "$MPFLOW_DATA"/bicriteria/*.vertices; do
    sed '/./s/^/1 /' "$known" | agrees "${known%.vertices}.vlp" optimal 0 1
done

# Each network has a concurrent flow and its known least cost. With a third of the capacity it has
# none, and the prices must show that by distances that are computed here.
cat >"$script" <<'END'
LIB "mpflow.lib";
LIB "checks.lib";
proc checkflows(bigintmat X, intmat arcs, intmat supplies, intvec shared, string name)
{
  bigintmat E[nrows(arcs) + 1][ncols(supplies)];
  bigintmat factor[1][nrows(X)];
  bigintmat scale[nrows(X)][nrows(X)];
  bigint unit = 1;
  int a, k, fits;
  for (a = 1; a <= nrows(arcs); a++) { E[a+1, arcs[a,1]] = 1; E[a+1, arcs[a,2]] = -1; }
  for (k = 1; k <= nrows(X); k++) { unit = unit * X[k,1] div gcd(unit, X[k,1]); }
  for (k = 1; k <= nrows(X); k++) { scale[k,k] = X[k,1]; factor[1,k] = unit div X[k,1]; }
  check(X * E == scale * bigintmat(supplies), name + " meets the supplies");
  check(find(string(X), "-") == 0, name + " has no negative flow");
  bigintmat total = factor * X;
  for (a = 1; a <= nrows(arcs); a++) { fits = fits + (total[1,a+1] <= unit * shared[a]); }
  same(fits, nrows(arcs), name + " keeps the capacities");
}
proc distance(intmat arcs, intvec price, int nodes, int source, int sink)
{
  intvec far = 1000000000:nodes;
  intvec before;
  int a;
  far[source] = 0;
  while (far != before)
  {
    before = far;
    for (a = 1; a <= nrows(arcs); a++)
    {
      if (far[arcs[a,1]] + price[a] < far[arcs[a,2]]) { far[arcs[a,2]] = far[arcs[a,1]] + price[a]; }
    }
  }
  return(far[sink]);
}
proc try(string name, int least, intvec numbers)
{
  int n, m, K = numbers[1..3];
  intmat table[m][4] = numbers[4..3 + 4*m];
  intmat trips[K][3] = numbers[4 + 4*m..size(numbers)];
  intmat arcs[m][2] = table[1..m, 1..2];
  intvec shared = table[1..m, 4];
  intmat supplies[K][n];
  intvec cost = table[1..m, 3];
  intvec C = cost;
  int k;
  for (k = 1; k <= K; k++)
  {
    supplies[k, trips[k,1]] = trips[k,3];
    supplies[k, trips[k,2]] = -trips[k,3];
    if (k > 1) { C = C, cost; }
  }
  def R = mpflowconcurrent(arcs, supplies, shared);
  same(R.outcome, "feasible", name);
  checkflows(R.flows, arcs, supplies, shared, name);
  def F = mpflowfrontier(arcs, supplies, "inf", C, "shared", shared);
  check(nrows(F.points) == 1 && F.points[1,1] == 1 && F.points[1,2] == least, name + ": least cost");
  if (name == "grid1")
  {
    list linear;
    for (k = 1; k <= m; k++) { linear[k] = string(cost[k]) + "*x"; }
    def S = mpflowtransship(arcs, supplies, shared, linear, "seconds", "inf");
    same(list(S.outcome, S.value[1,2]), list("optimal", least), name + " in integers");
  }

  shared = shared div 3;
  R = mpflowconcurrent(arcs, supplies, shared);
  same(R.outcome, "infeasible", name + " with less capacity");
  intvec price;
  for (k = 1; k <= m; k++) { price[k] = int(R.prices[1,k+1]); }
  bigint needed;
  for (k = 1; k <= K; k++)
  {
    needed = needed + trips[k,3] * distance(arcs, price, n, trips[k,1], trips[k,2]);
  }
  check(price >= 0 && needed > (transpose(price) * shared)[1,1], name + ": the prices are a proof");
}
END
for known in grid1,827319 grid3,1524642 planar30,44350624; do
    name=${known%,*}
    echo "try(\"$name\", ${known#*,}, intvec("
    awk '{ for (i = 1; i <= NF; i++) printf "%s%s", count++ ? "," : "", $i; print "" }' \
        "$MPFLOW_DATA/multicommodity/$name"
    echo "));"
done >>"$script"
echo '"all found";' >>"$script"
tests/singular/run --show "$script"
