/* A DIMACS file's way through the reader and the writer. */
#ifndef MPF_TESTS_REPRINT_H
#define MPF_TESTS_REPRINT_H

#include "io/dimacs.h"

/* Unless reading fails, sets *printed to the problem as mpflow writes it. */
static inline mpf_error reprint(char **printed, const void *bytes, size_t size, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    mpf_text T = {0};
    mpf_problem P;
    size_t length = 0;
    mpf_problem_init(&P);
    MPF_TRY(mpf_text_from_memory(&T, bytes, size, ctx));
    MPF_TRY(mpf_dimacs_read(&P, &T, ctx));
    FILE *out = open_memstream(printed, &length);
    mpf_dimacs_print(out, &P);
    fclose(out);
done:
    mpf_problem_clear(&P);
    mpf_text_clear(&T);
    return err;
}

#endif
