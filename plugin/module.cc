// What Singular calls when it loads mpflowcore.so.
#include "call.h"
#include "record.h"
#include "singular.h"

#define MPFLOW_QUOTE(text) #text
#define MPFLOW_STRING(macro) MPFLOW_QUOTE(macro)

namespace mpflow
{

// mpflow.lib compares this with its own.
MPFLOW_PROCEDURE(mpflowversion)
{
    call.expect({}, {});
    return make_string(MPFLOW_STRING(MPFLOW_VERSION));
}

namespace
{

// As system("version") gives it. It is read from "... version 4.3.1 (4313, 64 bit) ...", since the
// interpreter's tokens differ between versions.
long running_version()
{
    char *text = versionString();
    const char *bracket = strchr(text, '(');
    const long version = bracket == nullptr ? 0 : strtol(bracket + 1, nullptr, 10);
    omFree(text);
    return version;
}

} // namespace

} // namespace mpflow

extern "C" __attribute__((visibility("default"))) int mod_init(SModulFunctions *singular)
{
    const long running = mpflow::running_version();
    if (running != SINGULAR_VERSION) {
        Werror("mpflowcore.so was built for Singular %d, but this is Singular %ld. In mpflow's "
               "source directory, run ./configure && make install.",
               SINGULAR_VERSION, running);
        return MAX_TOK;
    }
    if (!mpflow::RecordType::install_all())
        return MAX_TOK;
    const char *library = currPack->libname != nullptr ? currPack->libname : "";
    for (const mpflow::Procedure *p = mpflow::Procedure::first; p != nullptr; p = p->next)
        singular->iiAddCproc(library, p->name, FALSE, p->entry);
    return MAX_TOK;
}
