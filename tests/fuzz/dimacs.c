/* A DIMACS file is refused, or what mpflow writes of it reads back and is written alike. */
#include "io/dimacs.h"
#include "fuzz.h"

#include <string.h>

/* Unless reading fails, sets *printed to the problem as mpflow writes it. */
static mpf_error reprint(char **printed, const void *bytes, size_t size, mpf_context *ctx)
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

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    mpf_context ctx;
    char *first = NULL, *second = NULL;
    fuzz_context(&ctx);
    if (fuzz_accepted(reprint(&first, bytes, size, &ctx), &ctx)) {
        mpf_error err = reprint(&second, first, strlen(first), &ctx);
        fuzz_require(err == MPF_STOPPED || (err == MPF_OK && strcmp(first, second) == 0),
                     "a written file reads back", &ctx);
    }
    free(first);
    free(second);
    return 0;
}
