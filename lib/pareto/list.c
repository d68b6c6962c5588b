#include "pareto/list.h"

#include "pareto/narrow.h"

/* A variable whose lower half is being searched, and the box to return to for the upper one. */
typedef struct {
    slong variable, mark;
} choice;

mpf_error mpf_points_by_search(mpf_points *F, int *complete, const mpf_system *S, slong max_points,
                               slong max_steps, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_box box = {0};
    choice *open = NULL;
    slong depth = 0, alloc = 0, j = 0;
    *complete = 0;
    MPF_TRY(mpf_box_init(&box, S, ctx));
    for (slong steps = 0;; steps++) {
        while (!box.empty && j < S->variables && mpf_box_fixes(&box, j))
            j++;
        int leaf = box.empty || j == S->variables;
        if (leaf && !box.empty) {
            if (F->count >= max_points)
                break;
            MPF_TRY(mpf_points_append(F, box.lo, ctx));
        }
        *complete = leaf && depth == 0;
        if (*complete || steps >= max_steps)
            break;
        if (leaf) {
            j = open[--depth].variable;
            mpf_box_undo(&box, open[depth].mark);
        } else {
            MPF_RESERVE(open, alloc, depth + 1);
            open[depth++] = (choice){j, box.changes};
        }
        MPF_TRY(mpf_box_halve(&box, j, leaf, ctx));
        mpf_progress(ctx, "listing F: %ld points so far", F->count);
    }
done:
    free(open);
    mpf_box_clear(&box);
    return err;
}

mpf_error mpf_search_refutes(int *empty, const mpf_system *S, slong max_steps, mpf_context *ctx)
{
    mpf_points none;
    mpf_points_init(&none, S->variables);
    return mpf_points_by_search(&none, empty, S, 0, max_steps, ctx);
}
