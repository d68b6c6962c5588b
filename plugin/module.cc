// What Singular calls when it loads mpflowcore.so.
#include "call.h"
#include "record.h"
#include "singular.h"

extern "C" __attribute__((visibility("default"))) int mod_init(SModulFunctions *singular)
{
    if (!mpflow::RecordType::install_all())
        return MAX_TOK;
    const char *library = currPack->libname != nullptr ? currPack->libname : "";
    for (const mpflow::Procedure *p = mpflow::Procedure::first; p != nullptr; p = p->next)
        singular->iiAddCproc(library, p->name, FALSE, p->entry);
    return MAX_TOK;
}
