/* The goals as mpflowsolve reaches them, against brute force. */
#include "pareto_oracle.h"
#include "unit.h"

#include "pareto/solve.h"

#include <limits.h>

static tiny_flows all;

/* What the goal minimises. */
static long measure(const tiny *T, mpf_goal goal, const long *x)
{
    long sum = 0;
    if (goal == MPF_GOAL_MAXIMUM)
        return -__builtin_popcount(tiny_satisfied(T, &all, x));
    for (int j = 0; j < T->players; j++)
        sum += tiny_cost(T, j, x[j]);
    return sum;
}

static long optimum(const tiny *T, mpf_goal goal)
{
    long least = LONG_MAX;
    for (int r = 0; r < all.count; r++) {
        long value = measure(T, goal, all.x[r]);
        least = FLINT_MIN(least, value);
    }
    return least;
}

static void check_rows(const mpf_result *R, const tiny *T, mpf_goal goal)
{
    long least = optimum(T, goal);
    CU_ASSERT(R->has_bound && R->flows.count > 0);
    CU_ASSERT(fmpq_cmp_si(&R->bound, goal == MPF_GOAL_MAXIMUM ? -least : least) == 0);
    for (slong r = 0; r < R->flows.count; r++) {
        long x[TINY_PLAYERS] = {0};
        for (int j = 0; j < T->players; j++)
            x[j] = fmpz_get_si(mpf_points_row(&R->flows, r) + j);
        CU_ASSERT_EQUAL(measure(T, goal, x), least);
        CU_ASSERT(tiny_is_pareto(T, &all, x));
        for (int j = 0; j < T->players; j++) {
            CU_ASSERT(fmpq_cmp_si(R->cost + j, tiny_cost(T, j, x[j])) == 0);
            CU_ASSERT_EQUAL(R->satisfied[j] != 0, tiny_satisfied(T, &all, x) >> j & 1);
        }
    }
}

TEST(goals_give_optimal_pareto_points)
{
    for (int i = 0; i < 3000; i++) {
        tiny T;
        tiny_random(&T, i % 2);
        tiny_feasible(&all, &T);
        for (mpf_goal goal = MPF_GOAL_MAXIMUM; goal <= MPF_GOAL_TOTAL && all.count < 500; goal++) {
            mpf_problem P;
            mpf_result R = {0};
            slong first = test_random(0, T.players - 1);
            mpf_options options = {.goal = goal,
                                   .order = &first,
                                   .ordered = test_random(0, 1),
                                   .engine = MPF_ENGINE_SEARCH,
                                   .maxpoints = test_random(1, 4)};
            tiny_to_problem(&P, &T);
            REQUIRE_OK(mpf_solve(&R, &P, &options, test_ctx));
            CU_ASSERT_EQUAL(R.outcome, all.count > 0 ? MPF_OUTCOME_PARETO : MPF_OUTCOME_INFEASIBLE);
            if (all.count > 0)
                check_rows(&R, &T, goal);
            mpf_result_clear(&R);
            mpf_problem_clear(&P);
        }
    }
}
