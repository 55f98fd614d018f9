#include "harness.h"

static const char *const presets[] = {"default", "paper_exact", "paper_inexact", "paper_aggregated"};

TEST(a_solve_returns_its_best_point_and_true_counts)
{
    struct trace trace = {0};
    double x[] = {-1, 3};
    const gradsamp_result result = solve(new_solver(2), valley, &trace, x);

    CHECK(result.status == GRADSAMP_STATIONARY && NEAR(x[0], 2) && NEAR(x[1], 4));
    CHECK(result.value == trace.best_value && memcmp(x, trace.best_x, sizeof x) == 0);
    CHECK(result.evaluations == trace.calls && result.iterations > 0 && result.qp_iterations > 0);
    CHECK(result.null_steps <= result.iterations && result.objective_time > 0 && result.objective_time <= result.elapsed);
    CHECK(result.size == sizeof result);
}

TEST(every_preset_solves_and_the_papers_differ_from_the_default)
{
    gradsamp_solver *solver = new_solver(4);
    gradsamp_result results[4];
    for (int i = 0; i < 4; i++) {
        double x[4] = {0};
        OK(gradsamp_set_preset(solver, presets[i]));
        results[i] = solve(solver, kinks, NULL, x);
        CHECK(results[i].value < 1e-3 && (i == 0 || !same_outcome(results[0], results[i])));
    }
}

TEST(the_certificate_can_be_checked)
{
    enum { N = 5 };
    gradsamp_solver *solver = new_solver(N);
    double x[N] = {0}, sum[N] = {0}, total = 0, largest = 0;
    size_t count = 1;
    OK(gradsamp_certificate_count(solver, &count));
    CHECK(count == 0);

    const gradsamp_result result = solve(solver, kinks, NULL, x);
    OK(gradsamp_certificate_count(solver, &count));
    CHECK(result.status == GRADSAMP_STATIONARY && count > 1);
    for (size_t k = 0; k < count; k++) {
        double weight, point[N], value, gradient[N] = {0}, distance = 0;
        OK(gradsamp_certificate_point(solver, k, &weight, point));
        kinks(NULL, N, point, &value, gradient);
        for (int i = 0; i < N; i++) {
            sum[i] += weight * gradient[i];
            distance = hypot(distance, point[i] - x[i]);
        }
        CHECK(weight > 0 && distance <= result.radius * (1 + 1e-9));
        total += weight;
    }
    for (int i = 0; i < N; i++)
        largest = fmax(largest, fabs(sum[i]));
    CHECK(fabs(total - 1) < 1e-12 && fabs(largest - result.stationarity) < 1e-12 && largest <= 1e-6);
    FAILS(gradsamp_certificate_point(solver, count, &total, x), INVALID_VALUE, "index");

    solve(solver, kinks, &(struct trace){.stop_at = 2}, x);
    OK(gradsamp_certificate_count(solver, &count));
    CHECK(count == 0);
}

static int falls_for_ever(void *user, size_t n, const double *x, double *value, double *gradient)
{
    *value = fabs(x[1]) - 3 * x[0];
    gradient[0] = -3;
    gradient[1] = x[1] >= 0 ? 1 : -1;
    return 0;
}

static int wrong_gradient(void *user, size_t n, const double *x, double *value, double *gradient)
{
    *value = x[0] * x[0] + x[1] * x[1] + 1;
    gradient[0] = 2 * x[0];
    gradient[1] = -1;
    return 0;
}

static int writes_nothing(void *user, size_t n, const double *x, double *value, double *gradient)
{
    return 0;
}

static gradsamp_result expect(gradsamp_solver *solver, gradsamp_objective objective, int status, const char *name)
{
    const gradsamp_result result = solve(solver, objective, NULL, (double[]){-1, 3});
    CHECK(result.status == status && strcmp(gradsamp_status_name(status), name) == 0);
    CHECK(result.success == (status == GRADSAMP_STATIONARY || status == GRADSAMP_TARGET_REACHED) && result.violation == 0);
    OK(gradsamp_set_preset(solver, "default"));
    return result;
}

TEST(each_limit_and_fault_has_its_status)
{
    gradsamp_solver *solver = new_solver(2);
    OK(gradsamp_set_real(solver, "target", 1));
    CHECK(expect(solver, valley, GRADSAMP_TARGET_REACHED, "TargetReached").value <= 1);
    OK(gradsamp_set_integer(solver, "max_iterations", 2));
    CHECK(expect(solver, valley, GRADSAMP_ITERATION_LIMIT, "IterationLimit").iterations == 2);
    OK(gradsamp_set_integer(solver, "max_evaluations", 5));
    CHECK(expect(solver, valley, GRADSAMP_EVALUATION_LIMIT, "EvaluationLimit").evaluations == 5);
    OK(gradsamp_set_real(solver, "time_limit", 0));
    CHECK(expect(solver, valley, GRADSAMP_TIME_LIMIT, "TimeLimit").value == 19);
    OK(gradsamp_set_real(solver, "time_limit", 0));
    OK(gradsamp_set_real(solver, "time_limit", INFINITY));
    expect(solver, valley, GRADSAMP_STATIONARY, "Stationary");
    expect(solver, falls_for_ever, GRADSAMP_UNBOUNDED, "Unbounded");
    expect(solver, wrong_gradient, GRADSAMP_NO_PROGRESS, "NoProgress");
    expect(solver, writes_nothing, GRADSAMP_NON_FINITE_START, "NonFiniteStart");

    CHECK(strstr(gradsamp_status_description(GRADSAMP_NO_PROGRESS), "gradsamp_check_gradient"));
    CHECK(strcmp(gradsamp_status_name(-1), "Unknown") == 0 && strcmp(gradsamp_status_name(11), "Unknown") == 0);
}

static int forgets_an_entry(void *user, size_t n, const double *x, double *value, double *gradient)
{
    kinks(user, n, x, value, gradient);
    gradient[1] = 0;
    return 0;
}

TEST(the_description_names_a_variable_and_is_cut_to_fit)
{
    gradsamp_solver *solver = new_solver(2);
    char text[512];
    CHECK(!solve(solver, forgets_an_entry, NULL, (double[2]){0}).success);
    OK(gradsamp_get_description(solver, text, sizeof text));
    CHECK(strstr(text, "x[1]") && strstr(text, "gradsamp_check_gradient."));
    OK(gradsamp_get_description(solver, text, 4));
    CHECK(strcmp(text, "The") == 0);
    FAILS(gradsamp_get_description(solver, text, 0), INVALID_VALUE, "capacity is 0");
    FAILS(gradsamp_get_description(solver, NULL, 1), NULL_POINTER, "text");
}

TEST(a_time_limit_is_in_seconds)
{
    gradsamp_solver *solver = new_solver(2);
    OK(gradsamp_set_real(solver, "time_limit", 1e-6));
    CHECK(expect(solver, valley, GRADSAMP_TIME_LIMIT, "TimeLimit").elapsed >= 0.9e-6);
}

TEST(batches_give_the_same_bits)
{
    gradsamp_solver *solver = new_solver(6);
    struct trace trace = {0};
    for (int i = 0; i < 4; i++) {
        double x[6] = {1, 2, 3, 4, 5, 0}, batched_x[6] = {1, 2, 3, 4, 5, 0};
        gradsamp_result batched = empty_result();
        OK(gradsamp_set_preset(solver, presets[i]));
        OK(gradsamp_minimize_batched(solver, kinks_batch, &trace, batched_x, &batched));
        CHECK(same_outcome(solve(solver, kinks, NULL, x), batched) && memcmp(x, batched_x, sizeof x) == 0);
    }
    CHECK(trace.largest_batch > 1);
}

TEST(a_function_without_a_gradient_is_solved)
{
    struct trace trace = {0};
    double x[3] = {0};
    gradsamp_result result = empty_result();
    OK(gradsamp_minimize_without_gradient(new_solver(3), kinks_value, &trace, x, &result));
    CHECK(NEAR(x[0], 1) && NEAR(x[1], 2) && NEAR(x[2], 3) && result.evaluations == trace.calls);
}

static int kinks_values(void *user, size_t n, size_t count, const double *points, double *values)
{
    for (size_t i = 0; i < count; i++) {
        if (kinks_value(user, n, points + i * n, values + i))
            return 1;
    }
    return 0;
}

TEST(batched_differences_give_the_same_bits_and_can_be_stopped)
{
    gradsamp_solver *solver = new_solver(3);
    struct trace trace = {.stop_at = 7};
    double x[3] = {0}, batched_x[3] = {0};
    gradsamp_result result = empty_result(), batched = empty_result();
    OK(gradsamp_minimize_without_gradient(solver, kinks_value, NULL, x, &result));
    OK(gradsamp_minimize_batched_without_gradient(solver, kinks_values, NULL, batched_x, &batched));
    CHECK(same_outcome(result, batched) && memcmp(x, batched_x, sizeof x) == 0);

    OK(gradsamp_minimize_batched_without_gradient(solver, kinks_values, &trace, (double[3]){0}, &batched));
    CHECK(batched.status == GRADSAMP_CANCELLED && batched.value >= 0 && trace.calls == 7);
    FAILS(gradsamp_minimize_batched_without_gradient(solver, NULL, NULL, x, &batched), NULL_POINTER, "null");
}

TEST(the_gradient_is_that_of_the_solution_or_nan)
{
    gradsamp_solver *solver = new_solver(2);
    gradsamp_result result = empty_result();
    double x[] = {-1, 3}, value, expected[2], gradient[2];
    OK(gradsamp_get_gradient(solver, gradient));
    CHECK(isnan(gradient[0]) && isnan(gradient[1]));

    solve(solver, valley, NULL, x);
    valley(NULL, 2, x, &value, expected);
    OK(gradsamp_get_gradient(solver, gradient));
    CHECK(memcmp(gradient, expected, sizeof gradient) == 0);

    OK(gradsamp_set_bounds(solver, (double[]){5, -9}, (double[]){9, 0}));
    OK(gradsamp_minimize_without_gradient(solver, kinks_value, NULL, x, &result));
    OK(gradsamp_get_gradient(solver, gradient));
    CHECK(NEAR(gradient[0], 1) && NEAR(gradient[1], -2));

    solve(solver, kinks, &(struct trace){.stop_at = 1}, x);
    OK(gradsamp_get_gradient(solver, gradient));
    CHECK(isnan(gradient[0]) && isnan(gradient[1]));
    FAILS(gradsamp_get_gradient(solver, NULL), NULL_POINTER, "gradient");
}

TEST(drawn_starts_cover_their_box)
{
    const double lower[] = {0, 10}, upper[] = {4, 14};
    double starts[4][2];
    unsigned parts_met = 0;
    OK(gradsamp_draw_starts(2, 4, lower, upper, UINT64_MAX, starts[0]));
    for (int k = 0; k < 4; k++)
        parts_met |= 1u << (int)starts[k][0] | 1u << (int)starts[k][1];
    CHECK(parts_met == (0xfu | 0xfu << 10));

    FAILS(gradsamp_draw_starts(2, 0, lower, upper, 0, starts[0]), INVALID_VALUE, "count is 0");
    FAILS(gradsamp_draw_starts(2, 4, upper, lower, 0, starts[0]), INVALID_VALUE, "lower[0] is 4");
    FAILS(gradsamp_draw_starts(2, 4, lower, (double[]){1, INFINITY}, 0, starts[0]), INVALID_VALUE, "upper[1]");
    FAILS(gradsamp_draw_starts(2, 4, NULL, upper, 0, starts[0]), NULL_POINTER, "lower");
    FAILS(gradsamp_draw_starts(2, 4, lower, upper, 0, NULL), NULL_POINTER, "starts");
}

static gradsamp_gradient_report check_gradient(gradsamp_objective objective, void *user, gradsamp_mismatch *mismatches)
{
    gradsamp_gradient_report report = {.size = sizeof report, .verdict = -1};
    OK(gradsamp_check_gradient(2, objective, user, (double[]){1, 2}, NULL, NULL, &report, mismatches));
    return report;
}

TEST(the_checker_tells_a_kink_from_a_mistake)
{
    struct trace trace = {0};
    gradsamp_mismatch found[2];
    gradsamp_gradient_report report = check_gradient(kinks, &trace, found);
    CHECK(report.verdict == GRADSAMP_GRADIENT_AGREES && report.mismatch_count == 0 && report.evaluations == trace.calls);

    report = check_gradient(wrong_gradient, NULL, found);
    CHECK(report.verdict == GRADSAMP_GRADIENT_DISAGREES && report.mismatch_count == 1 && strstr(report.text, "-1"));
    CHECK(found[0].index == 1 && found[0].given == -1 && fabs(found[0].estimated - 4) < 0.5);
    CHECK(check_gradient(wrong_gradient, NULL, NULL).mismatch_count == 1);

    trace = (struct trace){.stop_at = 3};
    report = check_gradient(kinks, &trace, found);
    CHECK(report.verdict == GRADSAMP_GRADIENT_INCONCLUSIVE && trace.calls == 3 && report.unchecked_count == 2);
}
