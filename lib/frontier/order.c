#include "frontier/order.h"

#include "sparse/columns.h"

#include <flint/fmpz_vec.h>

/* The generators as given, in coprime integers. */
static void read_generators(fmpz *generator, const mpf_linear *L)
{
    fmpz unit = 1;
    for (slong k = 0; k < L->cone.count; k++)
        mpf_cover_denominators(&unit, &L->cone.entry[k].value, 1);
    for (slong k = 0; k < L->cone.count; k++) {
        const mpf_entry *e = L->cone.entry + k;
        mpf_count_units(generator + e->column * L->criteria + e->row, &e->value, &unit);
    }
    for (slong g = 0; g < L->generators; g++)
        mpf_make_primitive(generator + g * L->criteria, L->criteria);
    fmpz_clear(&unit);
}

/* Sets up the dual of the cone that the generators span, which is L's `name`. */
static mpf_error dualise(mpf_cone *K, const fmpz *generator, slong count, slong dimension,
                         const char *name, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_constraint_kind *kind = NULL;
    MPF_TRY(mpf_cone_init(K, generator, count, dimension, ctx));
    if (K->constraints == 0)
        MPF_FAIL(MPF_EINPUT, "The %s has no interior: its generators do not span all %ld criteria.",
                 name, dimension);
    MPF_NEW(kind, K->constraints);
    MPF_TRY(mpf_cone_classify(kind, K, ctx));
    for (slong c = 0; c < K->constraints; c++)
        if (kind[c] == MPF_CONSTRAINT_EQUATION)
            MPF_FAIL(MPF_EINPUT, "The %s is not pointed: it holds a line.", name);
done:
    free(kind);
    return err;
}

static mpf_error dualise_rays(mpf_cone *dual, const mpf_cone *K, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    fmpz *generator = NULL;
    MPF_NEW(generator, K->rays * K->dimension);
    for (slong slot = 0, g = 0; slot < K->slots; slot++)
        if (K->ray[slot].alive)
            _fmpz_vec_set(generator + g++ * K->dimension, K->ray[slot].vector, K->dimension);
    err = mpf_cone_init(dual, generator, K->rays, K->dimension, ctx);
done:
    mpf_fmpz_free(generator, K->rays * K->dimension);
    return err;
}

mpf_error mpf_order_dual(mpf_cone *dual, const mpf_linear *L, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong q = L->criteria, count = L->order == MPF_ORDER_ORTHANT ? q : L->generators;
    fmpz *generator = NULL;
    mpf_cone primal = {0};
    MPF_NEW(generator, count * q);
    if (L->order == MPF_ORDER_ORTHANT)
        for (slong i = 0; i < q; i++)
            fmpz_one(generator + i * q + i);
    else
        read_generators(generator, L);
    if (L->order == MPF_ORDER_DUAL_CONE) {
        MPF_TRY(dualise(&primal, generator, count, q, "dual of the ordering cone", ctx));
        MPF_TRY(dualise_rays(dual, &primal, ctx));
    } else {
        MPF_TRY(dualise(dual, generator, count, q, "ordering cone", ctx));
    }
done:
    mpf_fmpz_free(generator, count * q);
    mpf_cone_clear(&primal);
    return err;
}
