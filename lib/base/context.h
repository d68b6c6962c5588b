/* Errors, the time budget and progress: what every fallible function shares with its caller.
 *
 * A fallible function takes an mpf_context last, returns an mpf_error, and has this shape:
 *
 *     mpf_error err = MPF_OK;
 *     slong *queue = NULL;
 *     MPF_NEW(queue, n);
 *     MPF_TRY(step(queue, ctx));
 * done:
 *     free(queue);
 *     return err;
 *
 * Outputs are initialised by the caller and can be cleared whatever the function returned. */
#ifndef MPF_BASE_CONTEXT_H
#define MPF_BASE_CONTEXT_H

#include <signal.h>
#include <stdlib.h>

#include <flint/flint.h>
#include <flint/fmpz.h>

typedef enum {
    MPF_OK = 0,
    MPF_EINPUT,    /* the input is wrong; the message says how */
    MPF_ETOOLARGE, /* the input is valid but beyond a stated limit */
    MPF_ENOMEM,
    MPF_EIO,
    MPF_EINTERNAL, /* an exact check of our own answer failed */
    MPF_STOPPED    /* the deadline passed or the user interrupted */
} mpf_error;

enum { MPF_MESSAGE_SIZE = 1024 };

typedef struct {
    char message[MPF_MESSAGE_SIZE];         /* of the last error */
    double deadline;                        /* on mpf_clock; HUGE_VAL for none */
    const volatile sig_atomic_t *interrupt; /* nonzero asks to stop; may be NULL */
    void (*progress)(const char *line);     /* may be NULL */
    double next_progress;
    slong long_digits; /* see mpf_value_count_long */
} mpf_context;

/* A context with no deadline, interrupt or progress. Needs no clearing. */
void mpf_context_init(mpf_context *ctx);

/* Monotonic time in seconds. */
double mpf_clock(void);

/* MPF_STOPPED once the deadline has passed or the interrupt flag is set. About 10 ns. */
mpf_error mpf_poll(mpf_context *ctx);

/* Reports a line of progress, at most one a second. */
void mpf_progress(mpf_context *ctx, const char *format, ...) __attribute__((format(printf, 2, 3)));

void mpf_set_message(mpf_context *ctx, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Sets the message, a full sentence, and yields `code`. */
#define mpf_fail(ctx, code, ...) (mpf_set_message(ctx, __VA_ARGS__), (code))

/* Unless `err` is MPF_OK or MPF_STOPPED, puts "<place>: " before the message. Returns `err`. */
mpf_error mpf_locate(mpf_context *ctx, mpf_error err, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* An integer for a message, shortened when very long: mpf_fail(..., "%s", mpf_show(n).text). */
typedef struct {
    char text[64];
} mpf_shown;
mpf_shown mpf_show(const fmpz_t n);

/* Zeroed memory for `count` items (count may be 0), or NULL. Release it with free. */
void *mpf_alloc(slong count, size_t size);

/* Returns `array`, moved if need be, with room for `needed` items; new items are zeroed. Returns
 * NULL, and leaves `array` as it was, when memory is short. */
void *mpf_grow(void *array, slong *capacity, slong needed, size_t size);

/* Releases an array of fmpz that came from MPF_NEW or MPF_RESERVE. NULL is fine. */
void mpf_fmpz_free(fmpz *array, slong count);

#define MPF_TRY(call)                                                                              \
    do {                                                                                           \
        err = (call);                                                                              \
        if (err != MPF_OK)                                                                         \
            goto done;                                                                             \
    } while (0)

#define MPF_FAIL(code, ...)                                                                        \
    do {                                                                                           \
        err = mpf_fail(ctx, code, __VA_ARGS__);                                                    \
        goto done;                                                                                 \
    } while (0)

/* Sets `pointer` to `count` zeroed items. A zeroed fmpz is a valid 0; a zeroed fmpq is not. */
#define MPF_NEW(pointer, count)                                                                    \
    do {                                                                                           \
        (pointer) = mpf_alloc(count, sizeof *(pointer));                                           \
        if ((pointer) == NULL)                                                                     \
            MPF_FAIL(MPF_ENOMEM, "There is not enough memory.");                                   \
    } while (0)

/* Makes room for `needed` items in `pointer`, whose room so far is the slong `capacity`. */
#define MPF_RESERVE(pointer, capacity, needed)                                                     \
    do {                                                                                           \
        void *grown_ = mpf_grow(pointer, &(capacity), needed, sizeof *(pointer));                  \
        if (grown_ == NULL)                                                                        \
            MPF_FAIL(MPF_ENOMEM, "There is not enough memory.");                                   \
        (pointer) = grown_;                                                                        \
    } while (0)

#endif
