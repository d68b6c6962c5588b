# The files in tests/singular/stored open whole, and what they hold can still be used.
. tests/singular/checks.inc
export KEPT="$MPFLOW_TMP" # each script has a scratch directory of its own

singular <<'END'
LIB "stored.lib";
link file = "ssi:r tests/singular/stored/version1.ssi";
int count = read(file);
string name, text;
for (int k = 1; k <= count; k++)
{
  name = read(file);
  def `"old" + name` = read(file);
  text = text + spell(`"old" + name`, name);
  check(find(string(`"old" + name`), "version=") == 0, name + " prints in words");
}
close(file);
write(":w " + system("getenv", "KEPT") + "/version1.txt", string(text[1, size(text) - 1]));

def network = mpflowread("tests/singular/stored/network1.min");
same(spell(network, "P"), spell(oldnetwork, "P"), "a written network");
same(spell(mpflowread("tests/singular/stored/system1.min"), "P"), spell(oldsystem, "P"),
     "a written system");
same(mpflowsolve(oldnetwork, "goal", "total").total, oldtotal.total, "a stored problem, solved");
same(mpflowcheck(oldnetwork, oldpareto.flows).maximal, 1, "a stored result, checked");
mpflowdraw(oldnetwork, oldpareto, scratch("stored.dot"));
mpflowplot(oldfrontier, scratch("stored.svg"));
END
diff tests/singular/stored/version1.txt "$KEPT/version1.txt"

# A value from before its type got its last members, and one from a later release.
Singular -q --no-rc <<END
newstruct("mpflowpathset", "int version, string outcome");
mpflowpathset early; early.version = 1; early.outcome = "optimal";
write("ssi:w $KEPT/early.ssi", early);
newstruct("mpflowproblem", "int version, string kind");
mpflowproblem late; late.version = 1000;
write("ssi:w $KEPT/late.ssi", late);
END
singular <<'END'
def early = read("ssi:r " + system("getenv", "KEPT") + "/early.ssi");
same(list(early.outcome, size(early.paths)), "optimal,0", "missing members get their defaults");
def late = read("ssi:r " + system("getenv", "KEPT") + "/late.ssi");
refused("later version"); mpflowsolve(late);
END
