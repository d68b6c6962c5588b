#include "graver/basis.h"
#include "graver/child.h"

#include <poll.h>

enum { RUNNERS = 2, POLL_MILLISECONDS = 10 };
static const double HEAD_START = 0.25; /* seconds */

typedef struct {
    const mpf_matrix *A; /* NULL once it is out of the race */
    mpf_child child;
    int wide;
} runner;

/* Takes what the runner has sent. One that fails in machine words starts again with GMP; one that
 * fails then leaves the race, with its error in *failure. */
static mpf_error attend(mpf_matrix *G, int *won, mpf_error *failure, runner *r, mpf_context *ctx)
{
    int ended = 0;
    mpf_error err = mpf_child_read(&r->child, &ended, ctx);
    if (err != MPF_OK || !ended)
        return err;
    err = mpf_child_answer(G, &r->child, ctx);
    mpf_child_stop(&r->child);
    *won = err == MPF_OK;
    if (err != MPF_EINTERNAL && err != MPF_ETOOLARGE)
        return err;
    if (r->wide || err == MPF_ETOOLARGE)
        r->A = NULL;
    r->wide = 1;
    *failure = err;
    return MPF_OK;
}

/* Starts the runners that are due, and waits briefly for any to send something. */
static mpf_error await(struct pollfd *ready, runner *r, double elapsed, mpf_context *ctx)
{
    mpf_error err = MPF_OK;
    for (int i = 0; i < RUNNERS; i++) {
        int due = i == 0 || r[0].A == NULL || elapsed >= HEAD_START;
        if (due && r[i].A != NULL && r[i].child.pid == 0)
            MPF_TRY(mpf_child_start(&r[i].child, r[i].A, r[i].wide, ctx));
        ready[i] = (struct pollfd){r[i].child.pid != 0 ? r[i].child.output : -1, POLLIN, 0};
    }
    poll(ready, RUNNERS, POLL_MILLISECONDS);
done:
    return err;
}

static mpf_error run(mpf_matrix *G, int *winner, runner *r, double patience, mpf_context *ctx)
{
    mpf_error err = MPF_OK, failure = MPF_ETOOLARGE;
    const double start = mpf_clock();
    while (r[0].A != NULL || r[1].A != NULL) {
        const mpf_matrix *A = r[0].A != NULL ? r[0].A : r[1].A;
        const double elapsed = mpf_clock() - start;
        struct pollfd ready[RUNNERS];
        MPF_TRY(mpf_poll(ctx));
        if (elapsed > patience)
            MPF_FAIL(MPF_ETOOLARGE,
                     "The Graver basis of a %ld x %ld matrix is out of reach: 4ti2 did not find it "
                     "in %.3g s. The option \"seconds\" allows longer.",
                     A->rows, A->columns, patience);
        mpf_progress(ctx, "4ti2 has worked %.0f s on a %ld x %ld matrix", elapsed, A->rows,
                     A->columns);
        MPF_TRY(await(ready, r, elapsed, ctx));
        for (*winner = 0; *winner < RUNNERS; ++*winner) {
            int won = 0;
            if (ready[*winner].revents != 0)
                MPF_TRY(attend(G, &won, &failure, r + *winner, ctx));
            if (won)
                goto done;
        }
    }
    err = failure;
done:
    return err;
}

mpf_error mpf_graver_race(mpf_matrix *G, int *winner, const mpf_matrix *const A[2], double patience,
                          mpf_context *ctx)
{
    runner r[RUNNERS] = {{0}};
    for (int i = 0; i < RUNNERS; i++) {
        if (A[i] != NULL && A[i]->columns > MPF_MAX_GRAVER_COLUMNS)
            mpf_set_message(ctx,
                            "The Graver basis of a %ld x %ld matrix is out of reach: the limit is "
                            "%d columns.",
                            A[i]->rows, A[i]->columns, MPF_MAX_GRAVER_COLUMNS);
        else
            r[i].A = A[i];
    }
    sigset_t children, previous;
    sigemptyset(&children);
    sigaddset(&children, SIGCHLD);
    sigprocmask(SIG_BLOCK, &children, &previous);
    mpf_error err = run(G, winner, r, patience, ctx);
    for (int i = 0; i < RUNNERS; i++)
        mpf_child_stop(&r[i].child);
    sigprocmask(SIG_SETMASK, &previous, NULL);
    return err;
}

mpf_error mpf_graver_basis(mpf_matrix *G, const mpf_matrix *A, double patience, mpf_context *ctx)
{
    const mpf_matrix *const alone[RUNNERS] = {A, NULL};
    int winner = 0;
    return mpf_graver_race(G, &winner, alone, patience, ctx);
}
