#include "harness.h"

#include <stdio.h>
#include <stdlib.h>

static struct test *tests;

void register_test(struct test *test)
{
    test->next = tests;
    tests = test;
}

void check(int holds, const char *claim, const char *file, int line)
{
    if (holds)
        return;
    fprintf(stderr, "%s:%d: failed: %s\nlast error: %s\n", file, line, claim, gradsamp_last_error());
    exit(1);
}

static int record(struct trace *trace, size_t n, const double *x, double *value)
{
    if (!trace)
        return 0;
    if (++trace->calls == trace->stop_at) {
        *value = -1e9;
        return -7;
    }
    if (trace->calls == 1 || *value < trace->best_value) {
        trace->best_value = *value;
        memcpy(trace->best_x, x, n * sizeof *x);
    }
    return 0;
}

int kinks(void *user, size_t n, const double *x, double *value, double *gradient)
{
    *value = 0;
    for (size_t i = 0; i < n; i++) {
        const double k = (double)i + 1;
        *value += k * fabs(x[i] - k);
        gradient[i] += x[i] >= k ? k : -k; /* adding shows up a gradient that does not arrive zeroed */
    }
    return record(user, n, x, value);
}

int valley(void *user, size_t n, const double *x, double *value, double *gradient)
{
    const double gap = x[1] - x[0] * x[0], slope = gap >= 0 ? 5 : -5;
    *value = slope * gap + (x[0] - 2) * (x[0] - 2);
    gradient[0] = -2 * slope * x[0] + 2 * (x[0] - 2);
    gradient[1] = slope;
    return record(user, n, x, value);
}

int kinks_value(void *user, size_t n, const double *x, double *value)
{
    double unused[MAX_N] = {0};
    return kinks(user, n, x, value, unused);
}

int kinks_batch(void *user, size_t n, size_t count, const double *points, double *values, double *gradients)
{
    struct trace *trace = user;
    if (trace && count > trace->largest_batch)
        trace->largest_batch = count;
    for (size_t i = 0; i < count; i++) {
        if (kinks(user, n, points + i * n, values + i, gradients + i * n))
            return 1;
    }
    return 0;
}

gradsamp_solver *new_solver(size_t n)
{
    gradsamp_solver *solver;
    OK(gradsamp_create(n, &solver));
    return solver;
}

gradsamp_result empty_result(void)
{
    return (gradsamp_result){.size = sizeof(gradsamp_result), .status = -1};
}

gradsamp_result solve(gradsamp_solver *solver, gradsamp_objective objective, void *user, double *x)
{
    gradsamp_result result = empty_result();
    OK(gradsamp_minimize(solver, objective, user, x, &result));
    return result;
}

int same_outcome(gradsamp_result a, gradsamp_result b)
{
    return a.status == b.status && a.value == b.value && a.iterations == b.iterations &&
           a.evaluations == b.evaluations && a.qp_iterations == b.qp_iterations && a.null_steps == b.null_steps;
}

int main(int argc, char **argv)
{
    for (const struct test *test = tests; test && argc == 2; test = test->next) {
        if (strcmp(test->name, argv[1]) == 0) {
            test->run();
            puts("passed");
            return 0;
        }
    }
    fprintf(stderr, "Usage: %s TEST\n", argv[0]);
    return 2;
}
