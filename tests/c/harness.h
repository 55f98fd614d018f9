/* A test is a named function. The program runs the one that its argument names, so each gets a fresh process. */
#ifndef HARNESS_H
#define HARNESS_H

#include <math.h>
#include <string.h>

#include "gradsamp.h"

struct test {
    const char *name;
    void (*run)(void);
    struct test *next;
};

void register_test(struct test *test);
void check(int holds, const char *claim, const char *file, int line);

#define TEST(name) \
    static void name(void); \
    __attribute__((constructor)) static void register_##name(void) \
    { \
        static struct test test = {#name, name, NULL}; \
        register_test(&test); \
    } \
    static void name(void)

#define CHECK(claim) check(!!(claim), #claim, __FILE__, __LINE__)
#define OK(call) CHECK((call) == GRADSAMP_OK)
#define FAILS(call, code, words) CHECK((call) == GRADSAMP_ERROR_##code && strstr(gradsamp_last_error(), words))
#define NEAR(a, b) (fabs((a) - (b)) <= 1e-3)

enum { MAX_N = 32 };

/* What an objective has seen. Zeroed, it never stops. */
struct trace {
    long calls;
    long stop_at; /* the call, from 1, that returns non-zero with a false, tempting value */
    size_t largest_batch;
    double best_value, best_x[MAX_N];
};

/* Their user pointer is a trace, or null. */
int kinks(void *user, size_t n, const double *x, double *value, double *gradient);  /* sum of i |x_i - i|, i from 1 */
int valley(void *user, size_t n, const double *x, double *value, double *gradient); /* 5 |y - x^2| + (x - 2)^2 */
int kinks_value(void *user, size_t n, const double *x, double *value);
int kinks_batch(void *user, size_t n, size_t count, const double *points, double *values, double *gradients);

gradsamp_solver *new_solver(size_t n);
gradsamp_result empty_result(void);
gradsamp_result solve(gradsamp_solver *solver, gradsamp_objective objective, void *user, double *x);
int same_outcome(gradsamp_result a, gradsamp_result b);

#endif
