#include "graver/engine.h"
#include "graver/best.h"
#include "graver/branch.h"
#include "graver/descent.h"
#include "graver/lift.h"
#include "graver/whole.h"

#include <math.h>

/* The seconds of the first turns, and how much longer each next one is. */
enum { FIRST_TURN = 1, GROWTH = 3, MOST_WAYS = 3 };

typedef enum { GAVE_UP, ADVANCED, PROVEN } verdict;

/* One stage of the work. It has ADVANCED if another can now take over. */
typedef mpf_error way(verdict *end, mpf_engine *E, mpf_walk *W, mpf_context *ctx);

void mpf_engine_clear(mpf_engine *E)
{
    mpf_nfold_clear(&E->shape);
    mpf_fmpq_free(E->price, E->moves.image.width);
    mpf_moves_clear(&E->moves);
    mpf_patterns_clear(&E->quick);
    mpf_patterns_clear(&E->patterns);
    mpf_matrix_clear(&E->basis);
}

static mpf_error find_moves(verdict *end, mpf_engine *E, mpf_walk *W, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    int fit = 0;
    (void)W;
    mpf_moves_clear(&E->moves);
    MPF_TRY(mpf_moves_build(&E->moves, &fit, &E->shape, E->patience, ctx));
    if (fit) {
        MPF_TRY(mpf_patterns_short(&E->quick, &E->moves, ctx));
        MPF_NEW_FMPQ(E->price, E->moves.image.width);
    }
    E->has_moves = fit;
    E->needs_basis = !fit;
    *end = ADVANCED;
done:
    return err;
}

static mpf_error find_basis(verdict *end, mpf_engine *E, mpf_walk *W, mpf_context *ctx)
{
    (void)W;
    const mpf_error err = mpf_graver_lift(&E->basis, &E->shape, E->patience, ctx);
    E->has_basis = err == MPF_OK;
    *end = ADVANCED;
    return err;
}

static mpf_error by_all_patterns(verdict *end, mpf_engine *E, mpf_walk *W, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    int proven = 0;
    if (!E->patterns.complete)
        MPF_TRY(
            mpf_patterns_complete(&E->patterns, &E->basis, &E->moves, &E->shape, E->patience, ctx));
    E->needs_basis = E->has_basis = !E->patterns.complete;
    if (E->patterns.complete)
        MPF_TRY(mpf_augment_patterns(&proven, E->price, W, &E->moves, &E->patterns, ctx));
    *end = proven ? PROVEN : ADVANCED;
done:
    return err;
}

static mpf_error by_branching(verdict *end, mpf_engine *E, mpf_walk *W, mpf_context *ctx)
{
    int proven = 0;
    mpf_error err = MPF_OK;
    if (W->objective != MPF_RECESSION)
        err = mpf_augment_branching(&proven, W, &E->moves, E->price, ctx);
    *end = proven ? PROVEN : GAVE_UP;
    return err;
}

static mpf_error by_lp(verdict *end, mpf_engine *E, mpf_walk *W, mpf_context *ctx)
{
    int proven = 0;
    const mpf_error err = mpf_augment_whole(&proven, W, ctx);
    E->lp_leads |= proven;
    *end = proven ? PROVEN : GAVE_UP;
    return err;
}

/* Runs the ways in turn, ever longer, until one gets somewhere. */
static mpf_error take_turns(verdict *end, way *const *ways, int count, const char *besides,
                            mpf_engine *E, mpf_walk *W, mpf_context *ctx)
{
    const double deadline = ctx->deadline, last = mpf_clock() + E->patience;
    double seconds = FIRST_TURN;
    int spent[MOST_WAYS] = {0}, left = count;
    for (int turn = 0; left > 0 && mpf_clock() < last; turn++) {
        const int i = turn % count;
        seconds *= turn > 0 && i == 0 ? GROWTH : 1;
        if (spent[i])
            continue;
        ctx->deadline = fmin(fmin(deadline, last), left == 1 ? HUGE_VAL : mpf_clock() + seconds);
        const mpf_error err = ways[i](end, E, W, ctx);
        ctx->deadline = deadline;
        spent[i] = err == MPF_OK ? *end == GAVE_UP : err == MPF_ETOOLARGE && W->culprit < 0;
        left -= spent[i];
        if (!spent[i] && (err != MPF_STOPPED || mpf_poll(ctx) != MPF_OK))
            return err;
    }
    return mpf_fail(ctx, MPF_ETOOLARGE, "Branching found no proof%s.%s", besides,
                    mpf_clock() < last ? "" : " The option \"seconds\" allows longer.");
}

/* Does `find`, unless the linear program may be tried and has the answer sooner. */
static mpf_error prepare(verdict *end, way *find, mpf_engine *E, mpf_walk *W, mpf_context *ctx)
{
    way *const ways[] = {E->lp_leads ? by_lp : find, E->lp_leads ? find : by_lp};
    if (E->choice == MPF_BY_BASIS || E->choice == MPF_BY_PATTERNS)
        return find(end, E, W, ctx);
    return take_turns(end, ways, 2, ", and the Graver basis is out of reach", E, W, ctx);
}

/* Branching is mostly much the quicker, but only the patterns are sure to take polynomial time. */
static mpf_error by_patterns(verdict *end, mpf_engine *E, mpf_walk *W, mpf_context *ctx)
{
    static way *const ways[] = {by_branching, by_lp, by_all_patterns};
    int proven = 0;
    const mpf_error err = mpf_augment_patterns(&proven, E->price, W, &E->moves, &E->quick, ctx);
    *end = proven ? PROVEN : ADVANCED;
    if (err != MPF_OK || proven)
        return err;
    if (E->choice == MPF_BY_PATTERNS)
        return by_all_patterns(end, E, W, ctx);
    return take_turns(end, ways, MOST_WAYS, ", and the Graver complexity is out of reach", E, W,
                      ctx);
}

mpf_error mpf_engine_minimise(mpf_engine *E, mpf_walk *W, mpf_context *ctx)
{
    static way *const lp_alone[] = {by_lp};
    mpf_error err = MPF_OK;
    verdict end = ADVANCED;
    if (mpf_walk_is_done(W))
        return MPF_OK;
    if (E->choice == MPF_BY_LP)
        return take_turns(&end, lp_alone, 1, "", E, W, ctx);
    E->needs_basis |= E->choice == MPF_BY_BASIS || E->choice == MPF_BY_BASIS_OR_LP;
    if (!E->needs_basis && !E->has_moves)
        MPF_TRY(prepare(&end, find_moves, E, W, ctx));
    if (end != PROVEN && !E->needs_basis)
        MPF_TRY(by_patterns(&end, E, W, ctx));
    if (end != PROVEN && !E->has_basis)
        MPF_TRY(prepare(&end, find_basis, E, W, ctx));
    if (end != PROVEN)
        MPF_TRY(mpf_augment_best(W, &E->basis, ctx));
done:
    return err;
}
