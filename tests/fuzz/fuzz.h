/* What the targets for libFuzzer share. */
#ifndef MPF_TESTS_FUZZ_H
#define MPF_TESTS_FUZZ_H

#include "base/context.h"

#include <stdint.h>
#include <stdio.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* With a deadline, so that libFuzzer's timeout catches only work that cannot be stopped. */
static inline void fuzz_context(mpf_context *ctx)
{
    mpf_context_init(ctx);
    ctx->deadline = mpf_clock() + 0.05;
}

static inline void fuzz_require(int holds, const char *what, const mpf_context *ctx)
{
    if (!holds) {
        fprintf(stderr, "It is not so that %s. The last message: %s\n", what, ctx->message);
        abort();
    }
}

/* Whether `err` is MPF_OK. Any other must be the input's fault, and have a message. */
static inline int fuzz_accepted(mpf_error err, const mpf_context *ctx)
{
    int refused = err == MPF_EINPUT || err == MPF_ETOOLARGE;
    fuzz_require(err == MPF_OK || err == MPF_STOPPED || (refused && ctx->message[0] != '\0'),
                 "bad input is refused with a message", ctx);
    return err == MPF_OK;
}

#endif
