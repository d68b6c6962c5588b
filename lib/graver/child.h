/* A Graver basis under way in a child process, which can be killed and harms nothing if it dies. */
#ifndef MPF_GRAVER_CHILD_H
#define MPF_GRAVER_CHILD_H

#include "graver/matrix.h"

#include <sys/types.h>

/* Zeroed, it is initialised, and not running. */
typedef struct {
    pid_t pid;  /* 0 unless running */
    int output; /* the pipe from it */
    char *received;
    slong length, alloc;
} mpf_child;

/* Forks a child that runs mpf_zsolve_graver. The caller blocks SIGCHLD until mpf_child_stop, lest
 * the host's handler reap the child and its pid pass to another process. */
mpf_error mpf_child_start(mpf_child *child, const mpf_matrix *A, int wide, mpf_context *ctx);

/* Reads from child->output, which must be ready. Sets *ended once the child has closed it. */
mpf_error mpf_child_read(mpf_child *child, int *ended, mpf_context *ctx);

/* The answer of a child that has ended: MPF_EINTERNAL if it died without one. */
mpf_error mpf_child_answer(mpf_matrix *G, const mpf_child *child, mpf_context *ctx);

/* Kills and reaps the child, if it is running, and releases everything. */
void mpf_child_stop(mpf_child *child);

#endif
