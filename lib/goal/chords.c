#include "goal/chords.h"

void mpf_chords_clear(mpf_chords *C)
{
    for (slong k = 0; k < C->alloc; k++) {
        fmpz_clear(&C->chord[k].length);
        fmpz_clear(&C->chord[k].cost);
    }
    free(C->chord);
    mpf_simplex_clear(&C->simplex);
    *C = (mpf_chords){0};
}

mpf_error mpf_chords_append(mpf_chords *C, slong player, int side, const fmpz_t length,
                            const fmpz_t rise, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    MPF_RESERVE(C->chord, C->alloc, C->count + 1);
    mpf_chord *c = C->chord + C->count++;
    c->player = player;
    c->side = side;
    fmpz_set(&c->length, length);
    fmpz_cdiv_q(&c->cost, rise, length);
    if (C->count > 1 && c[-1].player == player && c[-1].side == side &&
        fmpz_equal(&c[-1].cost, &c->cost)) {
        fmpz_add(&c[-1].length, &c[-1].length, length);
        C->count--;
    }
done:
    return err;
}

/* Sets up the flow problem on the chords, with the supplies that `centre` leaves. */
static mpf_error load(mpf_chords *C, const mpf_network *N, const fmpz *centre, mpf_context *ctx)
{
    static const fmpz ZERO = 0;
    mpf_error err = MPF_OK;
    slong *tail = NULL, *head = NULL;
    fmpz *sent = NULL;
    MPF_NEW(tail, C->count);
    MPF_NEW(head, C->count);
    MPF_NEW(sent, N->nodes);
    for (slong k = 0; k < C->count; k++) {
        const mpf_chord *c = C->chord + k;
        tail[k] = (c->side > 0 ? N->tail : N->head)[c->player];
        head[k] = (c->side > 0 ? N->head : N->tail)[c->player];
    }
    mpf_simplex_clear(&C->simplex);
    MPF_TRY(mpf_simplex_init(&C->simplex, N->nodes, C->count, tail, head, ctx));
    for (slong k = 0; k < C->count; k++) {
        mpf_simplex_set_bounds(&C->simplex, k, &ZERO, &C->chord[k].length);
        mpf_simplex_set_cost(&C->simplex, k, &C->chord[k].cost);
    }
    for (slong j = 0; j < N->arcs; j++) {
        fmpz_add(sent + N->tail[j], sent + N->tail[j], centre + j);
        fmpz_sub(sent + N->head[j], sent + N->head[j], centre + j);
    }
    for (slong v = 0; v < N->nodes; v++) {
        fmpz_sub(sent + v, N->supply + v, sent + v);
        mpf_simplex_set_supply(&C->simplex, v, sent + v);
    }
done:
    free(tail);
    free(head);
    mpf_fmpz_free(sent, N->nodes);
    return err;
}

mpf_error mpf_chords_solve(int *feasible, fmpz *flow, mpf_chords *C, const mpf_network *N,
                           mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_simplex_outcome outcome = MPF_SIMPLEX_INFEASIBLE;
    MPF_TRY(load(C, N, flow, ctx));
    MPF_TRY(mpf_simplex_solve(&outcome, &C->simplex, ctx));
    *feasible = outcome == MPF_SIMPLEX_OPTIMAL;
    for (slong k = 0; k < C->count && *feasible; k++) {
        fmpz *x = flow + C->chord[k].player;
        (C->chord[k].side > 0 ? fmpz_add : fmpz_sub)(x, x, mpf_simplex_flow(&C->simplex, k));
    }
done:
    C->count = 0;
    return err;
}
