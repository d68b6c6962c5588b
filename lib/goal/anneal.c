#include "goal/anneal.h"

#include "base/partition.h"

#include <math.h>

enum {
    SHORT_RANGE = 12, /* of amounts, all of which are tried */
    STAGES = 32,
    FIRST_SWEEPS = 64, /* moves per arc in the shortest run */
    POLL_INTERVAL = 1024
};

/* Temperatures, in units of the mean cost of the arcs that are not at their least. */
static const double HOT = 0.30, COLD = 0.08;

/* The cycle of one chord: the chord, the way up from its head, and the way up from its tail. */
typedef struct {
    const slong *step;
    slong length, from_head; /* steps in all, and up to the end of the first way */
    slong least, most;       /* amounts that the bounds allow */
} cycle;

static double cost_at(const mpf_annealer *A, const mpf_rough_arc *a, slong flow)
{
    return a->table != NULL ? a->table[flow - a->lo] : mpf_rough_cost(A, a, flow);
}

static slong parent(const mpf_annealer *A, slong node)
{
    return A->block->tail[A->up[node]] + A->block->head[A->up[node]] - node;
}

/* Makes `arc` the way up from `node`, reversing the path from there to the arc `last`. */
static void rehang(mpf_annealer *A, slong node, slong arc, slong last)
{
    while (A->up[node] != last) {
        slong next = parent(A, node), old = A->up[node];
        A->up[node] = arc;
        arc = old;
        node = next;
    }
    A->up[node] = arc;
}

/* A spanning tree that takes the arcs with a cost first. */
static void plant_tree(mpf_annealer *A)
{
    const mpf_block *B = A->block;
    slong *part = A->mark, *size = A->cycle, chords = 0;
    mpf_partition_reset(part, B->rows);
    for (slong v = 0; v < B->rows; v++) {
        A->up[v] = -1;
        size[v] = 1;
    }
    for (slong k = 0; k < 2 * B->players; k++) {
        slong j = k % B->players;
        if ((A->arc[j].cost > 0) != (k < B->players))
            continue;
        slong u = mpf_partition_find(part, B->tail[j]), v = mpf_partition_find(part, B->head[j]);
        if (!mpf_partition_join(part, u, v)) {
            A->chord[chords++] = j;
            continue;
        }
        rehang(A, size[u] < size[v] ? B->tail[j] : B->head[j], j, -1);
        size[FLINT_MIN(u, v)] = size[u] + size[v];
    }
    A->stamp = FLINT_MAX(A->stamp, B->rows);
}

/* Walks up from both nodes in turn until one meets the other's trail. */
static slong find_apex(mpf_annealer *A, slong u, slong v)
{
    slong stamp = ++A->stamp;
    A->mark[u] = A->mark[v] = stamp;
    for (;;) {
        if (A->up[u] >= 0) {
            u = parent(A, u);
            if (A->mark[u] == stamp)
                return u;
            A->mark[u] = stamp;
        }
        slong other = v;
        v = u;
        u = other;
    }
}

static cycle find_cycle(mpf_annealer *A, slong chord)
{
    const mpf_block *B = A->block;
    cycle C = {.step = A->cycle, .least = WORD_MIN, .most = WORD_MAX};
    slong apex = find_apex(A, B->tail[chord], B->head[chord]);
    A->cycle[C.length++] = 2 * chord;
    for (slong v = B->head[chord]; v != apex; v = parent(A, v))
        A->cycle[C.length++] = 2 * A->up[v] + (B->head[A->up[v]] == v);
    C.from_head = C.length;
    for (slong v = B->tail[chord]; v != apex; v = parent(A, v))
        A->cycle[C.length++] = 2 * A->up[v] + (B->tail[A->up[v]] == v);
    for (slong i = 0; i < C.length; i++) {
        const mpf_rough_arc *a = A->arc + C.step[i] / 2;
        slong rise = a->hi - a->flow, fall = a->flow - a->lo;
        C.most = FLINT_MIN(C.most, C.step[i] & 1 ? fall : rise);
        C.least = FLINT_MAX(C.least, -(C.step[i] & 1 ? rise : fall));
    }
    return C;
}

static double price_push(const mpf_annealer *A, const cycle *C, slong amount)
{
    double change = 0;
    for (slong i = 0; i < C->length; i++) {
        const mpf_rough_arc *a = A->arc + C->step[i] / 2;
        change += cost_at(A, a, a->flow + (C->step[i] & 1 ? -amount : amount)) - a->cost;
    }
    return change;
}

/* An amount that takes some arc to its cheapest flow or the end of a stretch, or a random one. */
static slong guess_amount(mpf_annealer *A, const cycle *C, int kind)
{
    slong step = C->step[mpf_dice_below(&A->dice, C->length)];
    const mpf_rough_arc *a = A->arc + step / 2;
    uint64_t bits = mpf_dice_bits(&A->dice);
    slong target = 0;
    if (kind == 1) {
        const mpf_rough_stretch *s =
            A->stretch + a->first + mpf_dice_below(&A->dice, a->last - a->first + 1);
        target = bits & 1 ? s->lo : s->hi;
    } else if (kind == 2) {
        slong scale = mpf_dice_below(&A->dice, (slong)FLINT_BIT_COUNT((ulong)(C->most - C->least)));
        target = a->flow + (bits & 1 ? 1 : -1) * (WORD(1) << scale);
    }
    return step & 1 ? a->flow - target : target - a->flow;
}

/* The best of some amounts other than 0, if it costs less than `*change`, which it then sets. */
static slong choose_amount(double *change, mpf_annealer *A, const cycle *C)
{
    slong amount[SHORT_RANGE + 1], count = 0, best = 0;
    if (C->most - C->least <= SHORT_RANGE) {
        for (slong t = C->least; t <= C->most; t++)
            amount[count++] = t;
    } else {
        amount[count++] = C->least;
        amount[count++] = C->most;
        for (int kind = 0; kind < 3; kind++)
            amount[count++] = guess_amount(A, C, kind);
    }
    for (slong i = 0; i < count; i++) {
        if (amount[i] == 0 || amount[i] < C->least || amount[i] > C->most)
            continue;
        double price = price_push(A, C, amount[i]);
        if (price < *change) {
            *change = price;
            best = amount[i];
        }
    }
    A->work += (double)(C->length * (10 + 3 * count) + 30);
    return best;
}

static void push(mpf_annealer *A, const cycle *C, slong amount)
{
    for (slong i = 0; i < C->length; i++) {
        mpf_rough_arc *a = A->arc + C->step[i] / 2;
        a->flow += C->step[i] & 1 ? -amount : amount;
        a->cost = cost_at(A, a, a->flow);
        if (!a->changed)
            A->changed[A->changes++] = C->step[i] / 2;
        a->changed = 1;
    }
}

/* Leaves one of the cheapest arcs of the cycle out of the tree, and returns it. */
static slong exchange(mpf_annealer *A, const cycle *C)
{
    slong leaving = 0;
    double least = HUGE_VAL;
    uint64_t noise = mpf_dice_bits(&A->dice) | 1;
    for (slong i = 0; i < C->length; i++) {
        noise *= UINT64_C(0xd1342543de82ef95);
        double key = (A->arc[C->step[i] / 2].cost + 1e-30) * (double)(slong)(noise >> 40);
        if (key < least) {
            least = key;
            leaving = i;
        }
    }
    slong chord = C->step[0] / 2, arc = C->step[leaving] / 2;
    if (leaving > 0)
        rehang(A, (leaving < C->from_head ? A->block->head : A->block->tail)[chord], chord, arc);
    return arc;
}

/* Returns the change in cost. */
static double move(mpf_annealer *A, double temperature)
{
    slong *chord = A->chord + mpf_dice_below(&A->dice, A->block->players - A->block->rows + 1);
    cycle C = find_cycle(A, *chord);
    double change = -temperature * log(mpf_dice_real(&A->dice));
    slong amount = choose_amount(&change, A, &C);
    if (amount != 0)
        push(A, &C, amount);
    *chord = exchange(A, &C);
    return amount != 0 ? change : 0;
}

static void keep_as_best(mpf_annealer *A)
{
    while (A->changes > 0) {
        mpf_rough_arc *a = A->arc + A->changed[--A->changes];
        a->best = a->flow;
        a->changed = 0;
    }
}

/* Takes on the block's flow. Returns the mean cost of the arcs that have one; 0 if it is beyond the
 * annealer's range. */
static double load(mpf_annealer *A)
{
    double total = 0, paying = 0;
    keep_as_best(A);
    for (slong j = 0; j < A->block->players; j++) {
        mpf_rough_arc *a = A->arc + j;
        const fmpz *flow = A->block->flow + j;
        if (fmpz_cmp_si(flow, a->lo) < 0 || fmpz_cmp_si(flow, a->hi) > 0)
            return 0;
        a->best = a->flow = *flow;
        a->cost = cost_at(A, a, a->flow);
        total += a->cost;
        paying += a->cost > 0;
    }
    return paying > 0 ? total / paying : 0;
}

static mpf_error cool(mpf_annealer *A, double unit, slong moves, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    double above_best = 0;
    for (int stage = 0; stage < STAGES; stage++) {
        double heat = stage < STAGES - 2 ? HOT * pow(COLD / HOT, stage / (STAGES - 3.0)) : 1e-9;
        for (slong k = 0; k < moves / STAGES; k++) {
            if (k % POLL_INTERVAL == 0)
                MPF_TRY(mpf_poll(ctx));
            above_best += move(A, heat * unit);
            if (above_best < -1e-12 * unit) {
                above_best = 0;
                keep_as_best(A);
            }
        }
    }
done:
    return err;
}

/* 1, 1, 2, 1, 1, 2, 4, ...: the restarts of Luby, Sinclair and Zuckerman. */
static slong luby(slong run)
{
    while ((run & (run + 1)) != 0)
        run -= (WORD(1) << (FLINT_BIT_COUNT((ulong)run) - 1)) - 1;
    return (run + 1) / 2;
}

mpf_error mpf_annealer_run(mpf_annealer *A, mpf_context *ctx)
{
    mpf_block *B = A->block;
    double unit = B != NULL && !mpf_block_is_solved(B) ? load(A) : 0;
    if (!(unit > 0)) {
        A->work = HUGE_VAL;
        return MPF_OK;
    }
    plant_tree(A);
    slong length = luby(++A->runs);
    mpf_error stopped = cool(A, unit, FIRST_SWEEPS * B->players * length * length, ctx);
    for (slong j = 0; j < B->players; j++)
        A->offer[j] = A->arc[j].best;
    mpf_error err = mpf_block_offer(B, A->offer, ctx);
    return err != MPF_OK ? err : stopped;
}

mpf_error mpf_annealer_catch_up(mpf_annealer *A, double work, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    while (A->work < work)
        MPF_TRY(mpf_annealer_run(A, ctx));
done:
    return err;
}
