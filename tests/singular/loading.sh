# Loading the library: from anywhere, twice, and with a module that is missing or does not fit.
set -eu
build=$PWD/build
cd "$MPFLOW_TMP"
unset SINGULARPATH

# expect WORDS SCRIPT
expect() {
    output=$(echo "$2" | Singular -q --no-rc 2>&1)
    case $output in *"$1"*) ;; *) echo "$2: expected '$1' in: $output" && exit 1 ;; esac
}
solve='mpflowsolve(mpflowsystem(intvec(1,1), 3, intvec(2,2), list("x^2"))).outcome;'

expect pareto "LIB \"$build/mpflow.lib\"; $solve"
expect pareto "LIB \"$build/mpflow.lib\"; LIB \"$build/mpflow.lib\"; $solve"
expect "type proc" "load(\"$build/mpflowcore.so\"); \"type\", typeof(Mpflowcore::mpflowsolve);"

# Under another name, lest an installed module be found.
sed 's/mpflowcore\.so/mpflowgone.so/' "$build/mpflow.lib" >mpflow.lib
expect "is missing. In mpflow's source directory, run ./configure" 'LIB "mpflow.lib";'

cp "$build/mpflowcore.so" .
sed 's/int builtfor = .*/int builtfor = 4120;/' "$build/mpflow.lib" >mpflow.lib
expect "was built for Singular 4120, but this is Singular" 'LIB "mpflow.lib";'

sed 's/mpflowversion() != ".*"/mpflowversion() != "0.1"/' "$build/mpflow.lib" >mpflow.lib
expect "Remove the stale one" 'LIB "mpflow.lib";'

cp "$build/mpflow.lib" .
expect "there is a type mpflowproblem already" \
    'newstruct("mpflowproblem", "int a"); LIB "mpflow.lib";'
