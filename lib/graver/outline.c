#include "graver/outline.h"

#include <math.h>

/* How long the first chords are, and by what factor a variable's chords may spread in one round. */
enum { FIRST_REACH = 64, SPREAD = 8 };

enum { VIOLATION_WEIGHT = 1000 };

void mpf_outline_clear(mpf_outline *O)
{
    for (slong c = 0; c < O->alloc; c++)
        fmpq_clear(&O->chord[c].slope);
    fmpz_clear(&O->scale);
    mpf_fmpq_free(O->toll, O->variables);
    free(O->variable);
    free(O->chord);
    *O = (mpf_outline){0};
}

mpf_error mpf_outline_cost(fmpq *cost, mpf_outline *O, slong j, slong shift, mpf_context *ctx)
{
    fmpz_t amount = {0};
    fmpz_mul_si(amount, &O->scale, shift);
    mpf_change_set_word(cost, 0);
    const mpf_error err = shift == 0 ? MPF_OK : mpf_walk_change(cost, O->walk, j, amount, ctx);
    if (O->pulled) {
        const fmpz *x = O->walk->point + j;
        fmpz_add(amount, amount, x);
        fmpz_abs(amount, amount);
        (fmpz_sgn(x) < 0 ? fmpz_add : fmpz_sub)(amount, amount, x);
        fmpz_addmul_ui(amount, fmpq_numref(cost), VIOLATION_WEIGHT);
        fmpz_swap(fmpq_numref(cost), amount);
    }
    fmpz_clear(amount);
    return err;
}

static mpf_error find_slope(fmpq *slope, mpf_outline *O, slong j, slong from, slong to,
                            mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const fmpz length = to - from;
    fmpq_t start;
    fmpq_init(start);
    MPF_TRY(mpf_outline_cost(start, O, j, from, ctx));
    MPF_TRY(mpf_outline_cost(slope, O, j, to, ctx));
    mpf_change_add(slope, -1, start);
    if (length != 1)
        fmpq_div_fmpz(slope, slope, &length);
done:
    fmpq_clear(start);
    return err;
}

static mpf_error add_chord(mpf_outline *O, slong j, slong from, slong to, mpf_chord_place place,
                           mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_outline_variable *v = O->variable + j;
    MPF_RESERVE(O->chord, O->alloc, O->chords + 1);
    O->chord[O->chords] = (mpf_chord){j, from, to, v->last, place, {0, 1}};
    v->last = O->chords++;
    v->left = FLINT_MIN(v->left, from);
    v->right = FLINT_MAX(v->right, to);
    MPF_TRY(find_slope(&O->chord[v->last].slope, O, j, from, to, ctx));
done:
    return err;
}

/* The chord that has `shift` strictly within it, or -1. */
static slong chord_over(const mpf_outline *O, slong j, slong shift)
{
    slong c = O->variable[j].last;
    while (c >= 0 && (shift <= O->chord[c].from || shift >= O->chord[c].to))
        c = O->chord[c].next;
    return c;
}

/* The old chord keeps the part that the variable is on, and so the linear program its basis. */
mpf_error mpf_outline_break(mpf_outline *O, slong j, slong shift, mpf_context *ctx)
{
    const slong c = chord_over(O, j, shift);
    if (c < 0)
        return MPF_OK;
    mpf_chord *old = O->chord + c;
    const int keeps_left = O->variable[j].shift < (double)shift;
    const slong from = keeps_left ? shift : old->from, to = keeps_left ? old->to : shift;
    const mpf_chord_place beside = keeps_left ? MPF_CHORD_BEFORE : MPF_CHORD_PAST;
    *(keeps_left ? &old->to : &old->from) = shift;
    const mpf_error err = find_slope(&old->slope, O, j, old->from, old->to, ctx);
    if (err != MPF_OK)
        return err;
    return add_chord(O, j, from, to, old->place == MPF_CHORD_ON ? beside : old->place, ctx);
}

/* Sees to it that the chords of variable j meet its cost at `shift`. */
static mpf_error touch(mpf_outline *O, slong j, slong shift, mpf_context *ctx)
{
    const mpf_outline_variable *v = O->variable + j;
    if (shift < v->left)
        return add_chord(O, j, shift, v->left, MPF_CHORD_PAST, ctx);
    if (shift > v->right)
        return add_chord(O, j, v->right, shift, MPF_CHORD_BEFORE, ctx);
    const slong c = chord_over(O, j, shift);
    if (c < 0)
        return MPF_OK;
    fmpq_t slope;
    fmpq_init(slope);
    mpf_error err = find_slope(slope, O, j, O->chord[c].from, shift, ctx);
    if (err == MPF_OK && !fmpq_equal(slope, &O->chord[c].slope))
        err = mpf_outline_break(O, j, shift, ctx);
    fmpq_clear(slope);
    return err;
}

/* How many whole steps lead from x toward `end`, on the side `sign`; WORD_MAX if they are many. */
static slong room(const mpf_outline *O, const fmpz *end, const fmpz_t x, slong sign)
{
    if (end == NULL)
        return WORD_MAX;
    if (O->walk->objective == MPF_RECESSION)
        return 0;
    fmpz_t steps = {0};
    fmpz_sub(steps, end, x);
    fmpz_mul_si(steps, steps, sign);
    fmpz_fdiv_q(steps, steps, &O->scale);
    const slong word = fmpz_sgn(steps) < 0                         ? 0
                       : fmpz_cmp_si(steps, MPF_OUTLINE_REACH) > 0 ? WORD_MAX
                                                                   : fmpz_get_si(steps);
    fmpz_clear(steps);
    return word;
}

/* Sets the box on one side of variable j, and draws the first chords there. */
static mpf_error open_side(mpf_outline *O, slong j, slong sign, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_range *R = O->walk->program->range + j;
    slong most = room(O, sign < 0 ? mpf_range_lo(R) : mpf_range_hi(R), O->walk->point + j, sign);
    fmpq_t first;
    fmpq_init(first);
    if (most > 0)
        MPF_TRY(mpf_outline_cost(first, O, j, sign, ctx));
    most = mpf_value_is_inf(first) ? 0 : most; /* far along a ray, a cost may be infinite */
    *(sign < 0 ? &O->variable[j].lo : &O->variable[j].hi) = sign * most;
    for (slong length = FIRST_REACH; length > 0 && most > 0; length /= 4)
        MPF_TRY(touch(O, j, sign * FLINT_MIN(length, most), ctx));
done:
    fmpq_clear(first);
    return err;
}

mpf_error mpf_outline_allocate(mpf_outline *O, mpf_walk *W, slong exponent, int pulled,
                               mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    O->walk = W;
    O->pulled = pulled;
    O->variables = W->program->variables;
    fmpz_setbit(&O->scale, (ulong)exponent);
    MPF_NEW(O->variable, O->variables);
    MPF_NEW_FMPQ(O->toll, O->variables);
    for (slong j = 0; j < O->variables; j++) {
        O->variable[j].last = -1;
        MPF_TRY(mpf_poll(ctx));
        MPF_TRY(open_side(O, j, -1, ctx));
        MPF_TRY(open_side(O, j, 1, ctx));
    }
done:
    return err;
}

/* Whether the step from `shift` to shift + sign costs less than its toll. */
static mpf_error pays(int *answer, mpf_outline *O, slong j, slong shift, slong sign,
                      mpf_context *ctx)
{
    const slong from = FLINT_MIN(shift, shift + sign);
    fmpq_t slope;
    fmpq_init(slope);
    const mpf_error err = find_slope(slope, O, j, from, from + 1, ctx);
    *answer = err == MPF_OK && (sign > 0 ? mpf_change_less(slope, O->toll + j)
                                         : mpf_change_less(O->toll + j, slope));
    fmpq_clear(slope);
    return err;
}

/* Moves *shift toward `end` while that pays. By convexity it stops paying once and for all. */
static mpf_error slide(slong *shift, mpf_outline *O, slong j, slong end, mpf_context *ctx)
{
    const slong start = *shift, sign = end > start ? 1 : -1;
    mpf_error err = MPF_OK;
    slong good = 0, most = FLINT_ABS(end - start);
    while (err == MPF_OK && good < most) {
        const slong tried = good == 0 ? 0 : good + (most - good) / 2;
        int further = 0;
        err = pays(&further, O, j, start + sign * tried, sign, ctx);
        *(further ? &good : &most) = tried + further;
    }
    *shift = start + sign * good;
    return err;
}

static mpf_error refine_variable(fmpq_t least, int *settled, mpf_outline *O, slong j,
                                 mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_outline_variable *v = O->variable + j;
    const slong lo = FLINT_MAX(v->lo, FLINT_MAX(SPREAD * v->left, -MPF_OUTLINE_REACH));
    const slong hi = FLINT_MIN(v->hi, FLINT_MIN(SPREAD * v->right, MPF_OUTLINE_REACH));
    const slong start = (slong)fmin(fmax(round(v->shift), (double)lo), (double)hi);
    slong shift = start;
    MPF_TRY(slide(&shift, O, j, hi, ctx));
    if (shift == start)
        MPF_TRY(slide(&shift, O, j, lo, ctx));
    for (slong sign = -1; sign <= 1; sign += 2) {
        int further = 0;
        if (shift == (sign < 0 ? lo : hi) && shift != (sign < 0 ? v->lo : v->hi))
            MPF_TRY(pays(&further, O, j, shift, sign, ctx));
        *settled &= !further;
        O->cramped |= further && shift == sign * MPF_OUTLINE_REACH;
    }
    MPF_TRY(touch(O, j, shift, ctx));
    MPF_TRY(mpf_outline_cost(least, O, j, shift, ctx));
    if (shift != 0)
        mpf_change_add(least, -shift, O->toll + j);
done:
    return err;
}

mpf_error mpf_outline_refine(fmpq_t bound, int *settled, mpf_outline *O, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    fmpq_t least;
    fmpq_init(least);
    fmpq_zero(bound);
    *settled = 1;
    for (slong j = 0; j < O->variables; j++) {
        MPF_TRY(mpf_poll(ctx));
        MPF_TRY(refine_variable(least, settled, O, j, ctx));
        if (!fmpq_is_zero(least))
            mpf_change_add(bound, 1, least);
    }
done:
    fmpq_clear(least);
    return err;
}
