#ifndef MPF_PARETO_ENGINE_H
#define MPF_PARETO_ENGINE_H

/* The ways from domains to F: through Singular's std, by search, or whichever suits each part. */
typedef enum { MPF_ENGINE_AUTO, MPF_ENGINE_STD, MPF_ENGINE_SEARCH } mpf_engine;

#endif
