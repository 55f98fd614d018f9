#include "harness.h"

TEST(null_pointers_are_named)
{
    gradsamp_solver *solver = new_solver(2);
    gradsamp_result result = empty_result();
    gradsamp_gradient_report report = {.size = sizeof report};
    double x[2] = {0}, weight;
    size_t count;
    int type;
    CHECK(*gradsamp_last_error() == '\0');

    FAILS(gradsamp_create(2, NULL), NULL_POINTER, "solver");
    FAILS(gradsamp_get_backend(NULL, NULL, NULL, NULL), NULL_POINTER, "solver");
    FAILS(gradsamp_set_preset(NULL, "default"), NULL_POINTER, "solver");
    FAILS(gradsamp_set_real(NULL, "target", 0), NULL_POINTER, "solver");
    FAILS(gradsamp_set_integer(NULL, "seed", 0), NULL_POINTER, "solver");
    FAILS(gradsamp_set_string(NULL, "backend", "managed"), NULL_POINTER, "solver");
    FAILS(gradsamp_reset_option(NULL, "seed"), NULL_POINTER, "solver");
    FAILS(gradsamp_set_bounds(NULL, x, x), NULL_POINTER, "solver");
    FAILS(gradsamp_set_warm_start(NULL, 1), NULL_POINTER, "solver");
    FAILS(gradsamp_set_observer(NULL, NULL, NULL), NULL_POINTER, "solver");
    FAILS(gradsamp_minimize(NULL, kinks, NULL, x, &result), NULL_POINTER, "solver");
    FAILS(gradsamp_cancel(NULL), NULL_POINTER, "solver");
    FAILS(gradsamp_certificate_count(NULL, &count), NULL_POINTER, "solver");
    FAILS(gradsamp_certificate_point(NULL, 0, &weight, x), NULL_POINTER, "solver");
    gradsamp_destroy(NULL);

    FAILS(gradsamp_workspace_bytes(2, "default", 0, NULL), NULL_POINTER, "bytes");
    FAILS(gradsamp_set_preset(solver, NULL), NULL_POINTER, "preset");
    FAILS(gradsamp_set_real(solver, NULL, 0), NULL_POINTER, "name");
    FAILS(gradsamp_set_integer(solver, NULL, 0), NULL_POINTER, "name");
    FAILS(gradsamp_set_string(solver, "backend", NULL), NULL_POINTER, "value");
    FAILS(gradsamp_get_option_type(NULL, &type), NULL_POINTER, "name");
    FAILS(gradsamp_get_option_type("seed", NULL), NULL_POINTER, "type");
    FAILS(gradsamp_minimize(solver, NULL, NULL, x, &result), NULL_POINTER, "objective");
    FAILS(gradsamp_minimize(solver, kinks, NULL, NULL, &result), NULL_POINTER, "x is");
    FAILS(gradsamp_minimize(solver, kinks, NULL, x, NULL), NULL_POINTER, "result");
    FAILS(gradsamp_minimize_batched(solver, NULL, NULL, x, &result), NULL_POINTER, "objective");
    FAILS(gradsamp_minimize_without_gradient(solver, NULL, NULL, x, &result), NULL_POINTER, "objective");
    FAILS(gradsamp_check_gradient(2, NULL, NULL, x, NULL, NULL, &report, NULL), NULL_POINTER, "objective");
    FAILS(gradsamp_check_gradient(2, kinks, NULL, NULL, NULL, NULL, &report, NULL), NULL_POINTER, "x is");
    FAILS(gradsamp_check_gradient(2, kinks, NULL, x, NULL, NULL, NULL, NULL), NULL_POINTER, "report");

    CHECK(solve(solver, kinks, NULL, x).status == GRADSAMP_STATIONARY);
    FAILS(gradsamp_certificate_count(solver, NULL), NULL_POINTER, "count");
    FAILS(gradsamp_certificate_point(solver, 0, NULL, x), NULL_POINTER, "weight");
    FAILS(gradsamp_certificate_point(solver, 0, &weight, NULL), NULL_POINTER, "point");
}

TEST(unknown_options_are_named_with_the_known_ones)
{
    gradsamp_solver *solver = new_solver(2);
    char long_name[5000] = {0};
    FAILS(gradsamp_set_real(solver, "tolerence", 1), UNKNOWN_OPTION, "'tolerence'. The options are tolerance,");
    FAILS(gradsamp_set_integer(solver, "", 1), UNKNOWN_OPTION, "''");
    FAILS(gradsamp_reset_option(solver, "\xff\xfe"), UNKNOWN_OPTION, "no option");
    FAILS(gradsamp_set_real(solver, "seed", 1), UNKNOWN_OPTION, "gradsamp_set_integer");
    FAILS(gradsamp_set_integer(solver, "target", 1), UNKNOWN_OPTION, "gradsamp_set_real");
    FAILS(gradsamp_set_integer(solver, "backend", 1), UNKNOWN_OPTION, "gradsamp_set_string");
    FAILS(gradsamp_set_real(solver, memset(long_name, 'a', sizeof long_name - 1), 1), UNKNOWN_OPTION, "'aaaa");
}

TEST(bad_values_are_named_with_their_rule)
{
    gradsamp_solver *solver = new_solver(2);
    gradsamp_result result = empty_result();
    struct trace trace = {0};
    FAILS(gradsamp_set_real(solver, "tolerance", -1), INVALID_VALUE, "tolerance is -1; it must be");
    FAILS(gradsamp_set_real(solver, "tolerance", NAN), INVALID_VALUE, "tolerance is NaN");
    FAILS(gradsamp_set_real(solver, "target", NAN), INVALID_VALUE, "target is NaN");
    FAILS(gradsamp_set_real(solver, "time_limit", NAN), INVALID_VALUE, "time_limit is NaN");
    FAILS(gradsamp_set_real(solver, "time_limit", -1e-12), INVALID_VALUE, "time_limit");
    FAILS(gradsamp_set_integer(solver, "max_evaluations", 0), INVALID_VALUE, "max_evaluations is 0; it must be at least 1.");
    CHECK(!strstr(gradsamp_last_error(), "Parameter"));
    FAILS(gradsamp_set_integer(solver, "history", (INT64_C(1) << 32) + 5), INVALID_VALUE, "history is 4294967301");
    FAILS(gradsamp_set_string(solver, "backend", "gpu"), INVALID_VALUE, "automatic, mkl, managed");
    FAILS(gradsamp_set_preset(solver, "fast"), INVALID_VALUE, "'fast'; it must be one of default,");
    FAILS(gradsamp_set_real(solver, "min_step", 1e-4), INVALID_VALUE, "paper's presets");
    FAILS(gradsamp_set_bounds(solver, (double[]){0, NAN}, NULL), INVALID_VALUE, "lower[1]");
    FAILS(gradsamp_minimize(solver, kinks, &trace, (double[]){0, INFINITY}, &result), INVALID_VALUE, "x[1]");
    CHECK(trace.calls == 0 && result.status == -1);

    OK(gradsamp_set_preset(solver, "paper_exact"));
    FAILS(gradsamp_set_real(solver, "wolfe_factor", 2), INVALID_VALUE, "wolfe_factor is 2; it must be between armijo_factor");
    FAILS(gradsamp_set_bounds(solver, (double[]){0, 0}, NULL), INVALID_VALUE, "no bounds");
}

TEST(impossible_sizes_are_refused)
{
    gradsamp_solver *usable = new_solver(100000), *solver = usable;
    FAILS(gradsamp_create(0, &solver), INVALID_VALUE, "dimension is 0");
    CHECK(solver == NULL);
    FAILS(gradsamp_create(SIZE_MAX, &solver), TOO_LARGE, "dimension is 18446744073709551615");
    FAILS(gradsamp_create(((size_t)1 << 32) + 2, &solver), TOO_LARGE, "dimension is 4294967298");
    FAILS(gradsamp_create(INT32_MAX, &solver), TOO_LARGE, "bytes");
    FAILS(gradsamp_set_integer(usable, "history", 100000000), TOO_LARGE, "bytes");
}

TEST(a_result_may_be_larger_but_not_smaller)
{
    gradsamp_solver *solver = new_solver(2);
    struct trace trace = {0};
    struct {
        gradsamp_result result;
        double later_field;
    } newer = {{.size = sizeof newer.result - 1}, 42};
    gradsamp_gradient_report report = {.size = sizeof report - 1};
    double x[2] = {0};
    FAILS(gradsamp_minimize(solver, kinks, &trace, x, &newer.result), STRUCT_SIZE, "sizeof(gradsamp_result)");
    FAILS(gradsamp_check_gradient(2, kinks, &trace, x, NULL, NULL, &report, NULL), STRUCT_SIZE, "report->size");
    CHECK(trace.calls == 0);

    newer.result.size = sizeof newer;
    OK(gradsamp_minimize(solver, kinks, NULL, x, &newer.result));
    CHECK(newer.result.status == GRADSAMP_STATIONARY && newer.result.size == sizeof newer && newer.later_field == 42);
}

TEST(a_result_that_ends_before_success_is_not_overrun)
{
    gradsamp_result older = {.size = offsetof(gradsamp_result, success), .success = 42, .violation = 42};
    OK(gradsamp_minimize(new_solver(2), kinks, NULL, (double[2]){0}, &older));
    CHECK(NEAR(older.value, 0) && older.objective_time > 0 && older.success == 42 && older.violation == 42);
    older.size -= sizeof(double);
    FAILS(gradsamp_minimize(new_solver(2), kinks, NULL, (double[2]){0}, &older), STRUCT_SIZE, "result->size");
}

static int reenters(void *solver, size_t n, const double *x, double *value, double *gradient)
{
    gradsamp_result result = empty_result();
    size_t count;
    FAILS(gradsamp_minimize(solver, kinks, NULL, (double[2]){0}, &result), BUSY, "busy");
    FAILS(gradsamp_set_real(solver, "target", 100), BUSY, "busy");
    FAILS(gradsamp_set_integer(solver, "history", 3), BUSY, "busy");
    FAILS(gradsamp_set_bounds(solver, x, x), BUSY, "busy");
    FAILS(gradsamp_certificate_count(solver, &count), BUSY, "busy");

    gradsamp_solver *inner = new_solver(2);
    CHECK(solve(inner, kinks, NULL, (double[2]){0}).status == GRADSAMP_STATIONARY);
    gradsamp_destroy(inner);
    return valley(NULL, n, x, value, gradient);
}

TEST(a_busy_solver_refuses_and_its_solve_is_unharmed)
{
    gradsamp_solver *solver = new_solver(2);
    CHECK(same_outcome(solve(solver, reenters, solver, (double[]){-1, 3}), solve(solver, valley, NULL, (double[]){-1, 3})));
}
