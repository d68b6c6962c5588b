#include "frontier/networks.h"

#include "base/partition.h"

#include <flint/fmpz_vec.h>
#include <string.h>

/* Components with fewer rows are solved several at a time, to spare the cost of a call each. */
enum { LEAST_PART = 16 };

typedef struct {
    int sign;         /* by which the row is multiplied */
    slong part, node; /* node 0 of each part is the ground */
} row_role;

/* Element 2 i stands for row i as it is and 2 i + 1 for its negative. Joins those that go together,
 * and returns whether that leaves a consistent choice. */
static int match_signs(slong *parent, const mpf_exact_lp *P)
{
    const mpf_columns *A = &P->A;
    mpf_partition_reset(parent, 2 * P->rows);
    for (slong k = 0; k < A->entries; k++)
        if (!fmpz_is_pm1(A->value + k))
            return 0;
    for (slong j = 0; j < A->count; j++) {
        slong k = A->start[j], length = A->start[j + 1] - k;
        if (length > 2)
            return 0;
        for (int negated = 0; length == 2 && negated < 2; negated++)
            mpf_partition_join(parent, 2 * A->row[k] + negated,
                               2 * A->row[k + 1] + (negated ^ (A->value[k] == A->value[k + 1])));
    }
    for (slong i = 0; i < P->rows; i++)
        if (mpf_partition_find(parent, 2 * i) == mpf_partition_find(parent, 2 * i + 1))
            return 0;
    return 1;
}

/* Fills in the roles and each part's count of nodes. Returns the number of parts. */
static slong assign_rows(row_role *role, slong *nodes, slong *parent, slong rows)
{
    slong part = 0, filled = 0;
    for (slong i = 0; i < rows; i++)
        role[mpf_partition_find(parent, 2 * i) / 2].node++;
    for (slong i = 0; i < rows; i++) {
        slong root = mpf_partition_find(parent, 2 * i);
        if (root / 2 == i && filled >= LEAST_PART) {
            part++;
            filled = 0;
        }
        filled += role[i].node;
        role[i].part = root / 2 == i ? part : role[root / 2].part;
        role[i].node = ++nodes[role[i].part];
        role[i].sign = root % 2 == 0 ? 1 : -1;
    }
    return part + 1;
}

static mpf_error build_part(mpf_network_part *part, slong nodes, const row_role *role,
                            const mpf_exact_lp *P, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_columns *A = &P->A;
    slong arcs = part->variable.count, *tail = NULL, *head = NULL;
    MPF_NEW(tail, arcs);
    MPF_NEW(head, arcs);
    for (slong a = 0; a < arcs; a++) {
        slong j = part->variable.at[a];
        for (slong k = A->start[j]; k < A->start[j + 1]; k++)
            (A->value[k] == role[A->row[k]].sign ? tail : head)[a] = role[A->row[k]].node;
    }
    MPF_TRY(mpf_simplex_init(&part->simplex, nodes + 1, arcs, tail, head, ctx));
    for (slong a = 0; a < arcs; a++)
        mpf_simplex_set_bounds(&part->simplex, a, mpf_exact_lp_bound(P, part->variable.at[a], 0),
                               mpf_exact_lp_bound(P, part->variable.at[a], 1));
done:
    free(tail);
    free(head);
    return err;
}

mpf_error mpf_networks_init(mpf_networks *N, const mpf_exact_lp *P, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_columns *A = &P->A;
    slong *parent = NULL, *nodes = NULL;
    row_role *role = NULL;
    MPF_NEW(parent, 2 * P->rows);
    if (!match_signs(parent, P))
        goto done;
    MPF_NEW(role, P->rows);
    MPF_NEW(nodes, P->rows + 1);
    slong parts = assign_rows(role, nodes, parent, P->rows);
    MPF_NEW(N->part, parts);
    N->parts = parts;
    for (slong j = 0; j < A->count; j++) {
        slong p = A->start[j] < A->start[j + 1] ? role[A->row[A->start[j]]].part : 0;
        MPF_TRY(mpf_indices_push(&N->part[p].variable, j, ctx));
    }
    for (slong p = 0; p < parts; p++)
        MPF_TRY(build_part(N->part + p, nodes[p], role, P, ctx));
done:
    free(parent);
    free(nodes);
    free(role);
    return err;
}

void mpf_networks_clear(mpf_networks *N)
{
    for (slong p = 0; p < N->parts; p++) {
        mpf_simplex_clear(&N->part[p].simplex);
        free(N->part[p].variable.at);
    }
    free(N->part);
    memset(N, 0, sizeof *N);
}

mpf_error mpf_networks_solve(mpf_exact_lp_outcome *outcome, mpf_networks *N, const mpf_exact_lp *P,
                             mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    *outcome = MPF_EXACT_LP_OPTIMAL;
    for (slong p = 0; p < N->parts && *outcome != MPF_EXACT_LP_INFEASIBLE; p++) {
        mpf_network_part *part = N->part + p;
        mpf_simplex_outcome found = MPF_SIMPLEX_OPTIMAL;
        for (slong a = 0; a < part->variable.count; a++)
            mpf_simplex_set_cost(&part->simplex, a, &P->variable[part->variable.at[a]].cost);
        MPF_TRY(mpf_poll(ctx));
        MPF_TRY(mpf_simplex_solve(&found, &part->simplex, ctx));
        if (found == MPF_SIMPLEX_INFEASIBLE)
            *outcome = MPF_EXACT_LP_INFEASIBLE;
        if (found == MPF_SIMPLEX_UNBOUNDED) {
            *outcome = MPF_EXACT_LP_UNBOUNDED;
            N->unbounded = p;
        }
    }
done:
    return err;
}

void mpf_networks_solution(fmpz *x, const mpf_networks *N, const mpf_exact_lp *P)
{
    fmpz_set(x, P->unit);
    for (const mpf_network_part *part = N->part; part < N->part + N->parts; part++)
        for (slong a = 0; a < part->variable.count; a++)
            if (part->variable.at[a] >= P->rows)
                fmpz_set(x + 1 + part->variable.at[a] - P->rows,
                         mpf_simplex_flow(&part->simplex, a));
}

mpf_error mpf_networks_direction(fmpz *x, const mpf_networks *N, const mpf_exact_lp *P,
                                 mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    const mpf_network_part *part = N->part + N->unbounded;
    fmpz *cycle = NULL;
    MPF_NEW(cycle, part->variable.count);
    mpf_simplex_cycle(cycle, &part->simplex);
    _fmpz_vec_zero(x, 1 + P->variables - P->rows);
    for (slong a = 0; a < part->variable.count; a++)
        if (part->variable.at[a] >= P->rows)
            fmpz_set(x + 1 + part->variable.at[a] - P->rows, cycle + a);
done:
    mpf_fmpz_free(cycle, part->variable.count);
    return err;
}
