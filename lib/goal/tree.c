#include "goal/tree.h"

#include "goal/branch.h"
#include "goal/queue.h"

#include <math.h>

/* Rounds of cuts end after this many that each close less than this part of the gap. */
enum { STALLS = 4 };
static const double STALL = 0.005;

/* How hard to look for cuts. */
typedef struct {
    int rounds, patience;
    slong most, starts; /* in a round */
} effort;

typedef struct {
    mpf_block *block;
    mpf_annealer *annealer;
    mpf_relaxation relaxation;
    mpf_lp lp;
    mpf_brancher brancher;
    mpf_box_queue queue;
    mpf_box_node node; /* the one at hand */
    fmpz spare;
    slong nodes;
    ulong rounds; /* of cuts */
} tree;

static int has_exact_program(const mpf_block *B)
{
    return B->tail != NULL || B->rows + B->players <= MPF_MAX_EXACT_SIZE;
}

static int is_closed(const tree *S)
{
    return fmpz_cmp(&S->node.bound, &S->block->value) >= 0;
}

static void publish_bound(tree *S, mpf_context *ctx)
{
    fmpz_set(&S->block->bound,
             mpf_box_queue_least(&S->queue, mpf_lesser(&S->node.bound, &S->block->value)));
    mpf_reporter_show(S->annealer->reporter, ctx);
}

/* Takes over the relaxation's bound, and tries its mean flows. */
static mpf_error absorb(tree *S, mpf_context *ctx)
{
    const mpf_relaxation *R = &S->relaxation;
    mpf_relaxation_bound(&S->spare, R);
    fmpz_set(&S->node.bound, mpf_greater(&S->node.bound, &S->spare));
    return is_closed(S) ? MPF_OK : mpf_relaxation_offer(S->block, R, ctx);
}

static effort effort_here(const tree *S)
{
    slong rows = S->block->rows;
    if (S->nodes == 1)
        return (effort){.rounds = 100, .patience = 2, .most = rows + 10, .starts = rows};
    return (effort){.rounds = 2, .patience = 10, .most = 20, .starts = 10 + rows / 10};
}

/* Adds rounds of cuts for as long as they raise the bound. */
static mpf_error cut(int *solved, tree *S, effort E, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_relaxation *R = &S->relaxation;
    for (int stalls = 0; E.rounds > 0 && stalls < STALLS && *solved && !is_closed(S); E.rounds--) {
        double before = mpf_lp_value(&S->lp);
        mpf_lp_drop_cuts(&S->lp, E.patience);
        slong old = R->cuts.count;
        MPF_TRY(mpf_cuts_separate(&R->cuts, S->block, &R->mixture, E.most, E.starts, S->rounds++,
                                  &R->work, ctx));
        if (R->cuts.count > old)
            MPF_TRY(mpf_lp_solve(solved, &S->lp, &S->node.box, ctx));
        if (!*solved)
            break;
        MPF_TRY(absorb(S, ctx));
        double gap = mpf_lp_cutoff(&S->lp) - before;
        stalls = mpf_lp_value(&S->lp) - before < STALL * gap ? stalls + 1 : 0;
        publish_bound(S, ctx);
    }
done:
    return err;
}

/* Bounds the node in floating point, and lists splits if that leaves it open. */
static mpf_error relax_roughly(tree *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_box_node *N = &S->node;
    int solved = 0;
    mpf_lp_drop_cuts(&S->lp, effort_here(S).patience);
    MPF_TRY(mpf_lp_solve(&solved, &S->lp, &N->box, ctx));
    if (!solved)
        goto done;
    double gain = fmin(mpf_lp_value(&S->lp), mpf_lp_cutoff(&S->lp)) - N->estimate;
    if (N->moved > 0)
        mpf_brancher_learn(&S->brancher, N->stretch, N->side, gain / N->moved);
    MPF_TRY(absorb(S, ctx));
    publish_bound(S, ctx);
    MPF_TRY(cut(&solved, S, effort_here(S), ctx));
    if (solved && !is_closed(S)) {
        N->estimate = mpf_lp_value(&S->lp);
        mpf_brancher_list(&S->brancher, &S->relaxation);
    }
done:
    return err;
}

static mpf_error relax_exactly(tree *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    if (S->block->tail != NULL)
        MPF_TRY(mpf_relaxation_solve_network(&S->relaxation, &S->node.box, 0, ctx));
    else
        MPF_TRY(mpf_relaxation_solve_exactly(&S->relaxation, &S->node.box, ctx));
    MPF_TRY(absorb(S, ctx));
    if (!is_closed(S))
        mpf_brancher_list(&S->brancher, &S->relaxation);
done:
    return err;
}

/* Queues the side of the split that has less of the mixture, and goes on with the other. */
static mpf_error divide(tree *S, const mpf_split *split, int learn, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_box_node *N = &S->node;
    fmpz *end[] = {N->box.hi + split->player, N->box.lo + split->player};
    int later = split->moved[1] > split->moved[0];
    N->stretch = split->stretch;
    N->depth++;
    if (fmpz_cmp(split->edge, end[1]) < 0 || fmpz_cmp(split->edge + 1, end[0]) > 0) {
        N->moved = 0; /* trimming has emptied one side */
        goto done;
    }
    N->side = later;
    N->moved = learn ? split->moved[later] : 0;
    fmpz_set(&S->spare, end[later]);
    fmpz_set(end[later], split->edge + later);
    err = mpf_box_queue_push(&S->queue, N, ctx);
    fmpz_set(end[later], &S->spare);
    MPF_TRY(err);
    N->side = !later;
    N->moved = learn ? split->moved[!later] : 0;
    fmpz_set(end[!later], split->edge + !later);
done:
    return err;
}

/* Closes the node at hand or divides it. */
static mpf_error visit(tree *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_brancher *H = &S->brancher;
    const mpf_split *split = NULL;
    S->nodes++;
    S->annealer->reporter->branches += S->nodes > 1;
    H->splits = 0;
    if (S->lp.glpk != NULL)
        MPF_TRY(relax_roughly(S, ctx));
    int rough = H->splits > 0;
    if (!is_closed(S) && !rough && has_exact_program(S->block))
        MPF_TRY(relax_exactly(S, ctx));
    if (is_closed(S))
        goto done;
    int relaxed = H->splits > 0;
    if (!relaxed)
        mpf_brancher_halve(H, &S->block->objective, &S->node.box);
    if (H->splits == 0) {
        MPF_TRY(mpf_block_offer(S->block, S->node.box.lo, ctx));
        fmpz_set(&S->node.bound, &S->block->value);
        goto done;
    }
    MPF_TRY(mpf_brancher_choose(&split, H, rough ? &S->lp : NULL, &S->node.box, ctx));
    if (relaxed)
        mpf_relaxation_trim(&S->node.box, &S->relaxation);
    MPF_TRY(divide(S, split, rough, ctx));
done:
    return err;
}

/* Follows one child after another, which is cheap and finds flows, and then goes back to the least
 * bound. */
static mpf_error search(glp_prob *glpk, void *data, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    tree *S = data;
    if (glpk != NULL)
        MPF_TRY(mpf_lp_init(&S->lp, glpk, &S->relaxation, S->annealer, ctx));
    while (!is_closed(S) || S->queue.count > 0) {
        MPF_TRY(mpf_poll(ctx));
        if (is_closed(S)) {
            mpf_box_queue_pop(&S->node, &S->queue);
            continue;
        }
        MPF_TRY(visit(S, ctx));
        publish_bound(S, ctx);
        MPF_TRY(mpf_annealer_catch_up(S->annealer, S->relaxation.work, ctx));
    }
done:
    return err;
}

static mpf_error plant(tree *S, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_block *B = S->block;
    fmpz_set(&S->node.bound, &B->bound);
    MPF_TRY(mpf_box_enclose(&S->node.box, &B->objective, ctx));
    MPF_TRY(mpf_relaxation_init(&S->relaxation, B, ctx));
    MPF_TRY(mpf_brancher_init(&S->brancher, B, ctx));
done:
    return err;
}

static mpf_error grow(mpf_block *B, mpf_annealer *A, int floating, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_glpk glpk = {0};
    tree S = {.block = B, .annealer = A, .queue.players = B->players};
    MPF_TRY(plant(&S, ctx));
    err = floating ? mpf_glpk_run(&glpk, search, &S, ctx) : search(NULL, &S, ctx);
    publish_bound(&S, ctx);
done:
    mpf_glpk_clear(&glpk);
    mpf_lp_clear(&S.lp);
    mpf_relaxation_clear(&S.relaxation);
    mpf_brancher_clear(&S.brancher);
    mpf_box_queue_clear(&S.queue);
    mpf_box_node_clear(&S.node, B->players);
    fmpz_clear(&S.spare);
    return err;
}

mpf_error mpf_tree_solve(mpf_block *B, mpf_annealer *A, mpf_context *ctx)
{
    if (mpf_block_fits(B, mpf_cut_bits(B))) {
        mpf_error err = grow(B, A, 1, ctx);
        if (err != MPF_EINTERNAL || !has_exact_program(B))
            return err; /* otherwise GLPK has broken down, and the search starts anew without it */
    }
    if (!has_exact_program(B))
        return mpf_fail(
            ctx, MPF_ETOOLARGE,
            "For a general matrix in which b, or an entry times a flow, can pass 2^%lu, "
            "this goal is limited to %d players and rows together. One part of the "
            "problem has %ld.",
            mpf_cut_bits(B), MPF_MAX_EXACT_SIZE, B->rows + B->players);
    return grow(B, A, 0, ctx);
}
