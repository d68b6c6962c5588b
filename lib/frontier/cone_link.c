/* The combinatorial test of adjacency: two rays are neighbours unless a third is tight wherever
 * both are. Such a third ray lies on their face, so nothing outside the face is looked at. */
#include "frontier/cone.h"

/* The tight constraints of the face's rays, as rows of bits. */
typedef struct {
    slong words;
    ulong *bits;
    mpf_indices near; /* the rays that share enough constraints with the ray at hand */
} incidences;

static mpf_error tabulate(incidences *T, mpf_cone *K, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    slong used = 0;
    for (slong i = 0; i < K->face.count; i++) {
        const mpf_indices *tight = &K->ray[K->face.at[i]].tight;
        for (slong k = 0; k < tight->count; k++)
            if (K->bit[tight->at[k]] == 0)
                K->bit[tight->at[k]] = ++used;
    }
    T->words = used / FLINT_BITS + 1;
    MPF_NEW(T->bits, T->words * K->face.count);
    for (slong i = 0; i < K->face.count; i++) {
        const mpf_indices *tight = &K->ray[K->face.at[i]].tight;
        for (slong k = 0; k < tight->count; k++) {
            slong bit = K->bit[tight->at[k]];
            T->bits[i * T->words + bit / FLINT_BITS] |= UWORD(1) << bit % FLINT_BITS;
        }
    }
    for (slong i = 0; i < K->face.count; i++) {
        const mpf_indices *tight = &K->ray[K->face.at[i]].tight;
        for (slong k = 0; k < tight->count; k++)
            K->bit[tight->at[k]] = 0;
    }
done:
    return err;
}

static slong shared(const incidences *T, slong i, slong k)
{
    slong count = 0;
    for (slong w = 0; w < T->words; w++) {
        ulong both = T->bits[i * T->words + w] & T->bits[k * T->words + w];
        if (both != 0)
            count += __builtin_popcountl(both);
    }
    return count;
}

static int covers(const incidences *T, slong third, slong i, slong k)
{
    for (slong w = 0; w < T->words; w++)
        if (T->bits[i * T->words + w] & T->bits[k * T->words + w] & ~T->bits[third * T->words + w])
            return 0;
    return 1;
}

/* Whether a ray has only the constraints that it needs, which are then independent. */
static int is_simple(const mpf_cone *K, slong i)
{
    return K->ray[K->face.at[i]].tight.count == K->dimension - 1;
}

static int are_neighbours(const incidences *T, const mpf_cone *K, slong i, slong k)
{
    if (is_simple(K, i) || is_simple(K, k))
        return 1;
    for (slong n = 0; n < T->near.count; n++)
        if (T->near.at[n] != k && covers(T, T->near.at[n], i, k))
            return 0;
    return 1;
}

/* Links ray i of the face to its neighbours among the later ones. */
static mpf_error link_ray(incidences *T, mpf_cone *K, slong i, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    T->near.count = 0;
    for (slong k = is_simple(K, i) ? i + 1 : 0; k < K->face.count; k++)
        if (k != i && shared(T, i, k) >= K->dimension - 2)
            MPF_TRY(mpf_indices_push(&T->near, k, ctx));
    for (slong n = 0; n < T->near.count; n++) {
        slong k = T->near.at[n];
        if (k < i || !are_neighbours(T, K, i, k))
            continue;
        MPF_TRY(mpf_indices_push(&K->ray[K->face.at[i]].neighbours, K->face.at[k], ctx));
        MPF_TRY(mpf_indices_push(&K->ray[K->face.at[k]].neighbours, K->face.at[i], ctx));
    }
done:
    return err;
}

mpf_error mpf_cone_link_face(mpf_cone *K, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    incidences T = {0};
    MPF_TRY(tabulate(&T, K, ctx));
    for (slong i = 0; i < K->face.count; i++) {
        MPF_TRY(mpf_poll(ctx));
        MPF_TRY(link_ray(&T, K, i, ctx));
    }
done:
    free(T.bits);
    free(T.near.at);
    return err;
}
