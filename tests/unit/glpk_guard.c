#include "unit.h"

#include "base/glpk_guard.h"

static mpf_error add_rows(glp_prob *lp, void *count, mpf_context *ctx)
{
    (void)ctx;
    glp_add_rows(lp, *(int *)count);
    return MPF_OK;
}

TEST(a_failure_of_glpk_is_an_error)
{
    mpf_glpk failing = {0}, other = {0};
    int good = 2, bad = -1;
    REQUIRE_OK(mpf_glpk_run(&other, add_rows, &good, test_ctx));
    ASSERT_FAILS(mpf_glpk_run(&failing, add_rows, &bad, test_ctx), MPF_EINTERNAL, "glp_add_rows");
    ASSERT_FAILS(mpf_glpk_run(&other, add_rows, &good, test_ctx), MPF_EINTERNAL, "lost");
    mpf_glpk_clear(&failing);
    mpf_glpk_clear(&other);
    REQUIRE_OK(mpf_glpk_run(&other, add_rows, &good, test_ctx));
    CU_ASSERT_EQUAL(glp_get_num_rows(other.lp), 2);
    mpf_glpk_clear(&other);
}
