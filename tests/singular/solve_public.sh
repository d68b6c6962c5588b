#!/bin/sh
# Every .min file under $MPFLOW_DATA loads, and gets an efficient point or a reason why not.
set -eu
if [ ! -d "${MPFLOW_DATA-}" ]; then
    echo "skipped: MPFLOW_DATA is not set"
    exit 0
fi

cat >"$MPFLOW_TMP/public.sing" <<'END'
LIB "mpflow.lib";
LIB "checks.lib";
LIB "flows.lib";
int solved;
proc try(string path)
{
  def P = mpflowread(path);
  def S = mpflowsolve(P);
  if (find(path, "lemon-test8") > 0)
  {
    same(S.outcome, "infeasible", path);
    return();
  }
  def V = mpflowcheck(P, S.flows);
  same(list(S.outcome, V.pareto, V.maximal), "pareto,1,1", path);
  check(conserves(P, S.flows), path + " has a feasible flow");
  solved++;
}
END
find "$MPFLOW_DATA/" -name '*.min' | sort | sed 's/.*/try("&");/' >>"$MPFLOW_TMP/public.sing"
echo 'check(solved > 0, "there are files"); print(string(solved) + " solved");' >>"$MPFLOW_TMP/public.sing"
tests/singular/run --show "$MPFLOW_TMP/public.sing"
