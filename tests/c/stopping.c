#include "harness.h"

enum { N = 4 };
enum kind { WITH_GRADIENT, WITHOUT_GRADIENT, BATCHED };

static const double start[N] = {1, 2, 3, 0};

static gradsamp_result run(gradsamp_solver *solver, enum kind kind, struct trace *trace, double *x)
{
    gradsamp_result result = empty_result();
    memcpy(x, start, sizeof start);
    OK(kind == WITH_GRADIENT      ? gradsamp_minimize(solver, kinks, trace, x, &result)
       : kind == WITHOUT_GRADIENT ? gradsamp_minimize_without_gradient(solver, kinks_value, trace, x, &result)
                                  : gradsamp_minimize_batched(solver, kinks_batch, trace, x, &result));
    return result;
}

static int never_after_the_stop(void *user, const gradsamp_progress *progress)
{
    const struct trace *trace = user;
    CHECK(trace->stop_at == 0 || trace->calls < trace->stop_at);
    return 0;
}

/* Stops at each call that the whole solve makes, or at each of the first thousand. */
static size_t stop_everywhere(const char *preset, enum kind kind)
{
    gradsamp_solver *solver = new_solver(N);
    struct trace trace = {0};
    double x[N], value;
    size_t count;
    OK(gradsamp_set_preset(solver, preset));
    OK(gradsamp_set_observer(solver, never_after_the_stop, &trace));
    const gradsamp_result whole = run(solver, kind, &trace, x);

    size_t largest_batch = 0;
    for (long call = 1; call <= whole.evaluations && call <= 1000; call++) {
        trace = (struct trace){.stop_at = call};
        const gradsamp_result result = run(solver, kind, &trace, x);
        OK(gradsamp_certificate_count(solver, &count));
        CHECK(result.status == GRADSAMP_CANCELLED && trace.calls == call && count == 0);
        kinks_value(NULL, N, x, &value);
        if (call == 1)
            CHECK(isnan(result.value) && memcmp(x, start, sizeof x) == 0);
        else
            CHECK(result.value == value && (kind == BATCHED || (value == trace.best_value && result.evaluations == call)));
        largest_batch = trace.largest_batch;
    }

    trace = (struct trace){0};
    CHECK(same_outcome(whole, run(solver, kind, &trace, x)));
    return largest_batch;
}

TEST(an_objective_can_stop_at_any_call)
{
    stop_everywhere("default", WITH_GRADIENT);
    stop_everywhere("paper_aggregated", WITH_GRADIENT);
}

TEST(a_value_function_can_stop_at_any_call)
{
    stop_everywhere("default", WITHOUT_GRADIENT);
}

TEST(a_batch_can_stop_at_any_point)
{
    stop_everywhere("default", BATCHED);
    CHECK(stop_everywhere("paper_aggregated", BATCHED) > 1);
}

static int stop_at_third(void *user, const gradsamp_progress *progress)
{
    *(gradsamp_progress *)user = *progress;
    return progress->iterations == 3;
}

TEST(an_observer_can_stop)
{
    gradsamp_solver *solver = new_solver(2);
    gradsamp_progress last;
    OK(gradsamp_set_observer(solver, stop_at_third, &last));
    const gradsamp_result result = solve(solver, valley, NULL, (double[]){-1, 3});
    CHECK(result.status == GRADSAMP_CANCELLED && strcmp(gradsamp_status_name(result.status), "Cancelled") == 0);
    CHECK(result.iterations == 3 && last.value == result.value && last.evaluations == result.evaluations);
    CHECK(last.qp_iterations == result.qp_iterations && last.null_steps == result.null_steps);
    CHECK(last.stationarity == result.stationarity && last.radius == result.radius);
}

TEST(cancelling_an_idle_solver_does_nothing)
{
    gradsamp_solver *solver = new_solver(2);
    OK(gradsamp_cancel(solver));
    CHECK(solve(solver, kinks, NULL, (double[2]){0}).status == GRADSAMP_STATIONARY);
}

static int destroys_its_solver(void *solver, size_t n, const double *x, double *value, double *gradient)
{
    gradsamp_destroy(solver);
    return kinks(NULL, n, x, value, gradient);
}

TEST(destroying_a_solver_from_its_objective_cancels)
{
    gradsamp_solver *solver = new_solver(2);
    const gradsamp_result result = solve(solver, destroys_its_solver, solver, (double[2]){0});
    CHECK(result.status == GRADSAMP_CANCELLED && result.evaluations == 1 && result.value == 5);
}
