#include "pareto/groebner.h"

#include "pareto/generators.h"
#include "pareto/interp.h"
#include "pareto/list.h"
#include "pareto/shrink.h"

/* The steps of search that may go into finding an empty part before any basis is computed. */
enum { REFUTING_STEPS = 100000 };

/* On a grid of more points than this, interpolation is quicker than std. */
enum { TINY_GRID = 32 };

/* A part with more points than this may be held together by few and short polynomials, so std gets
 * these seconds to find them before the points are listed. */
enum { FEW_POINTS = 20000 };
static const double TRIAL_SECONDS = 0.25;

typedef struct {
    mpf_routes *R;
    mpf_sink *sink;
    const mpf_term_order *order;
    mpf_engine engine;
    const mpf_algebra *algebra;
} router;

void mpf_routes_clear(mpf_routes *R)
{
    mpf_system_free(R->part, R->parts);
    free(R->route);
    *R = (mpf_routes){0};
}

static mpf_error go_by_generators(router *r, slong k, mpf_route route, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_system *part = r->R->part + k;
    mpf_ideal G = {0};
    r->R->route[k] = route;
    MPF_TRY(route == MPF_ROUTE_STD ? mpf_basis_by_std(&G, part, 0, r->algebra, ctx)
                                   : mpf_generator_expand(&G, part, 0, ctx));
    r->R->empty = mpf_ideal_has_unit(&G);
    if (!r->R->empty)
        err = mpf_sink_put(r->sink, &G, ctx);
done:
    mpf_ideal_clear(&G);
    return err;
}

/* Interpolates, if the part has at most `max_points` points. */
static mpf_error go_by_points(int *listed, router *r, slong k, slong max_points, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_system *part = r->R->part + k;
    mpf_term_order order = {0};
    mpf_points F;
    mpf_points_init(&F, part->variables);
    MPF_TRY(mpf_term_order_restrict(&order, r->order, part->ring_index, part->variables, ctx));
    r->R->route[k] = mpf_term_order_is_lex(&order) ? MPF_ROUTE_INTERPOLATION : MPF_ROUTE_CONVERSION;
    MPF_TRY(mpf_points_by_search(&F, listed, part, max_points, WORD_MAX, ctx));
    r->R->empty = *listed && F.count == 0;
    if (*listed && F.count > 0)
        err = mpf_basis_by_interpolation(r->sink, &F, &order, MPF_FIRST_MODULUS, ctx);
done:
    mpf_points_clear(&F);
    mpf_term_order_clear(&order);
    return err;
}

/* Gives std a short time. The sink gets all of the basis or nothing. */
static mpf_error try_std(int *finished, router *r, slong k, mpf_context *ctx)
{
    mpf_ideal G = {0};
    double deadline = ctx->deadline;
    ctx->deadline = FLINT_MIN(deadline, mpf_clock() + TRIAL_SECONDS);
    *finished = mpf_basis_by_std(&G, r->R->part + k, 0, r->algebra, ctx) == MPF_OK;
    ctx->deadline = deadline;
    r->R->route[k] = MPF_ROUTE_STD;
    mpf_error err = *finished ? mpf_sink_put(r->sink, &G, ctx) : mpf_poll(ctx);
    mpf_ideal_clear(&G);
    return err;
}

static mpf_error take_part(router *r, slong k, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_system *part = r->R->part + k;
    slong most = mpf_interpolation_max_points(part->variables, r->sink->room);
    int automatic = r->engine == MPF_ENGINE_AUTO, finished = 0;
    r->sink->index = part->ring_index;
    if (part->rows == 0 && (r->engine != MPF_ENGINE_STD || mpf_intset_is_point(part->domain)))
        return go_by_generators(r, k, MPF_ROUTE_DIRECT, ctx);
    int tiny = mpf_system_grid_size(part, TINY_GRID) <= TINY_GRID && mpf_system_suits_std(part);
    if (r->engine == MPF_ENGINE_STD || (automatic && tiny))
        return go_by_generators(r, k, MPF_ROUTE_STD, ctx);
    if (automatic)
        MPF_TRY(go_by_points(&finished, r, k, FLINT_MIN(most, FEW_POINTS), ctx));
    if (automatic && !finished)
        MPF_TRY(try_std(&finished, r, k, ctx));
    if (!finished)
        MPF_TRY(go_by_points(&finished, r, k, most, ctx));
    if (!finished && automatic)
        MPF_TRY(go_by_generators(r, k, MPF_ROUTE_STD, ctx));
    else if (!finished)
        MPF_FAIL(MPF_ETOOLARGE,
                 "F is too large for interpolation: a part of it has more than %ld points. The "
                 "engine \"std\" does not list them.",
                 most);
done:
    return err;
}

/* One empty part makes the work on all others needless, and their size no reason to refuse. */
static mpf_error look_for_empty_part(router *r, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_routes *R = r->R;
    for (slong k = 0; k < R->parts && !R->empty; k++) {
        const mpf_system *part = R->part + k;
        if (part->rows == 0)
            continue;
        MPF_TRY(mpf_search_refutes(&R->empty, part, REFUTING_STEPS, ctx));
        if (R->empty && r->engine == MPF_ENGINE_STD)
            MPF_TRY(take_part(r, k, ctx));
    }
done:
    return err;
}

mpf_error mpf_groebner(mpf_routes *R, mpf_sink *sink, const mpf_system *S, const mpf_term_order *O,
                       mpf_engine engine, const mpf_algebra *algebra, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    router r = {R, sink, O, engine, algebra};
    mpf_system T = {0};
    slong blamed = -1;
    MPF_TRY(mpf_system_shrink(&T, &blamed, S, ctx));
    R->empty = blamed >= 0;
    if (R->empty)
        goto done;
    MPF_TRY(mpf_system_split(&R->part, &R->parts, &T, ctx));
    MPF_NEW(R->route, R->parts);
    MPF_TRY(look_for_empty_part(&r, ctx));
    for (slong k = 0; k < R->parts && !R->empty; k++)
        MPF_TRY(take_part(&r, k, ctx));
done:
    mpf_system_clear(&T);
    return err;
}
