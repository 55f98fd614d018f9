#include "harness.h"

/* The least of |x - 1| + 2 |y - 2| + 3 |z - 3| with x + y + z = 0 and y^2 + z^2 <= 5. Along the plane the value is
 * y + z + 1 + 2 (2 - y) + 3 (3 - z) = 14 - y - 2 z, so it is 9 at (-3, 1, 2), with the multipliers 1 and 1/2. */
enum { N = 3 };
static const double ones[N] = {1, 1, 1}, zero[] = {0}, five[] = {5};

struct calls {
    long count, stop_at;
};

static int disc(void *user, size_t n, size_t rows, const double *x, double *values, double *jacobian)
{
    struct calls *calls = user;
    CHECK(n == N && rows == 1);
    values[0] = x[1] * x[1] + x[2] * x[2];
    if (jacobian) {
        jacobian[1] += 2 * x[1];
        jacobian[2] += 2 * x[2];
    }
    if (!calls || ++calls->count != calls->stop_at)
        return 0;
    values[0] = 0; /* false, and tempting */
    return -7;
}

static int disc_without_jacobian(void *user, size_t n, size_t rows, const double *x, double *values, double *jacobian)
{
    CHECK(!jacobian);
    return disc(user, n, rows, x, values, NULL);
}

static int kinks_on_the_plane(void *user, size_t n, const double *x, double *value, double *gradient)
{
    const struct calls *calls = user;
    CHECK(fabs(x[0] + x[1] + x[2]) < 1e-9 && (!calls || calls->stop_at == 0 || calls->count < calls->stop_at));
    return kinks(NULL, n, x, value, gradient);
}

static gradsamp_solver *constrained(struct calls *calls)
{
    gradsamp_solver *solver = new_solver(N);
    OK(gradsamp_set_linear_constraints(solver, 1, ones, zero, zero));
    OK(gradsamp_set_nonlinear_constraints(solver, 1, disc, calls, NULL, five, 1));
    return solver;
}

static gradsamp_result solve_from_outside(gradsamp_solver *solver)
{
    return solve(solver, kinks, NULL, (double[N]){4, 5, -6});
}

static void expect_solution(gradsamp_solver *solver, gradsamp_result result, const double *x)
{
    double linear, nonlinear;
    CHECK(result.success == 1 && NEAR(result.value, 9) && result.violation <= 1e-6);
    CHECK(fabs(x[0] + 3) < 1e-2 && fabs(x[1] - 1) < 1e-2 && fabs(x[2] - 2) < 1e-2);
    OK(gradsamp_get_multipliers(solver, &linear, NULL));
    OK(gradsamp_get_multipliers(solver, NULL, &nonlinear));
    CHECK(NEAR(linear, 1) && NEAR(nonlinear, 0.5));
    OK(gradsamp_get_violations(solver, &linear, &nonlinear));
    CHECK(linear == 0 && nonlinear == 0);
}

TEST(constraints_are_met_with_a_certificate_that_can_be_checked)
{
    gradsamp_solver *solver = constrained(NULL);
    double x[N] = {4, 5, -6}, point[N], weight, value, linear, largest = 0, sum[N] = {0};
    size_t points, terms, row;
    const gradsamp_result result = solve(solver, kinks_on_the_plane, NULL, x);
    expect_solution(solver, result, x);

    OK(gradsamp_certificate_count(solver, &points));
    OK(gradsamp_certificate_term_count(solver, &terms));
    CHECK(result.status == GRADSAMP_STATIONARY && points > 0 && terms > 0);
    for (size_t k = 0; k < points + terms; k++) {
        double gradient[N] = {0};
        if (k < points) {
            OK(gradsamp_certificate_point(solver, k, &weight, point));
            kinks(NULL, N, point, &value, gradient);
        } else {
            OK(gradsamp_certificate_term(solver, k - points, &row, &weight, point));
            CHECK(row == 0);
            disc(NULL, N, 1, point, &value, gradient);
        }
        CHECK(hypot(hypot(point[0] - x[0], point[1] - x[1]), point[2] - x[2]) <= result.radius * (1 + 1e-9));
        for (int i = 0; i < N; i++)
            sum[i] += weight * gradient[i];
    }
    OK(gradsamp_get_multipliers(solver, &linear, NULL));
    for (int i = 0; i < N; i++)
        largest = fmax(largest, fabs(sum[i] + linear * ones[i]));
    CHECK(fabs(largest - result.stationarity) < 1e-12 && largest < 1e-5);
    FAILS(gradsamp_certificate_term(solver, terms, &row, &weight, point), INVALID_VALUE, "count of terms");
}

TEST(constraints_need_no_jacobian)
{
    gradsamp_solver *solver = constrained(NULL);
    double x[N] = {4, 5, -6};
    OK(gradsamp_set_nonlinear_constraints(solver, 1, disc_without_jacobian, NULL, NULL, five, 0));
    expect_solution(solver, solve(solver, kinks, NULL, x), x);
}

TEST(constraints_need_no_gradient_at_all)
{
    gradsamp_solver *solver = constrained(NULL);
    gradsamp_result result = empty_result();
    double x[N] = {4, 5, -6};
    OK(gradsamp_set_nonlinear_constraints(solver, 1, disc_without_jacobian, NULL, NULL, five, 0));
    OK(gradsamp_minimize_without_gradient(solver, kinks_value, NULL, x, &result));
    expect_solution(solver, result, x);
}

TEST(an_infeasible_problem_shows_its_row)
{
    gradsamp_solver *solver = constrained(NULL);
    double linear, nonlinear;
    OK(gradsamp_set_bounds(solver, (double[]){-INFINITY, 3, -INFINITY}, NULL));
    const gradsamp_result result = solve_from_outside(solver);
    OK(gradsamp_get_violations(solver, &linear, &nonlinear));
    CHECK(result.status == GRADSAMP_INFEASIBLE && strcmp(gradsamp_status_name(result.status), "Infeasible") == 0);
    CHECK(!result.success && NEAR(result.violation, 4) && linear == 0 && nonlinear == result.violation);
}

TEST(constraints_can_stop_at_any_call)
{
    struct calls calls = {0};
    gradsamp_solver *solver = constrained(&calls);
    const gradsamp_result whole = solve_from_outside(solver);
    const long total = calls.count;
    for (long call = 1; call <= total && call <= 1000; call++) {
        double x[N] = {4, 5, -6}, row;
        size_t terms;
        char text[512];
        calls = (struct calls){.stop_at = call};
        const gradsamp_result result = solve(solver, kinks_on_the_plane, &calls, x);
        OK(gradsamp_certificate_term_count(solver, &terms));
        OK(gradsamp_get_description(solver, text, sizeof text));
        CHECK(result.status == GRADSAMP_CANCELLED && !result.success && calls.count == call && terms == 0);
        CHECK(strcmp(text, gradsamp_status_description(GRADSAMP_CANCELLED)) == 0);
        disc(NULL, N, 1, x, &row, NULL);
        CHECK(result.violation == (call == 1 ? INFINITY : fmax(row - 5, 0)));
    }
    calls = (struct calls){0};
    CHECK(same_outcome(whole, solve_from_outside(solver)));
}

TEST(constraints_and_sizes_survive_a_new_workspace_and_can_be_dropped)
{
    gradsamp_solver *solver = constrained(NULL);
    const gradsamp_result unsized = solve_from_outside(solver);
    OK(gradsamp_set_typical_sizes(solver, (double[]){100, 0.1, 1}));
    const gradsamp_result sized = solve_from_outside(solver);
    OK(gradsamp_set_integer(solver, "threads", 2));
    OK(gradsamp_set_integer(solver, "memory_budget", 1 << 24));
    OK(gradsamp_prepare(solver));
    CHECK(!same_outcome(sized, unsized) && same_outcome(sized, solve_from_outside(solver)));

    OK(gradsamp_set_typical_sizes(solver, NULL));
    CHECK(same_outcome(unsized, solve_from_outside(solver)));
    OK(gradsamp_set_linear_constraints(solver, 0, NULL, NULL, NULL));
    OK(gradsamp_set_nonlinear_constraints(solver, 0, NULL, NULL, NULL, NULL, 0));
    CHECK(NEAR(solve_from_outside(solver).value, 0));
    OK(gradsamp_set_preset(solver, "paper_exact"));
}

TEST(bad_constraints_are_named_and_leave_the_old_ones)
{
    gradsamp_solver *solver = constrained(NULL);
    const gradsamp_result before = solve_from_outside(solver);
    FAILS(gradsamp_set_linear_constraints(solver, 1, NULL, zero, zero), NULL_POINTER, "matrix");
    FAILS(gradsamp_set_linear_constraints(solver, 2, (double[2 * N]){[4] = NAN}, NULL, NULL), INVALID_VALUE, "row 1, column 1");
    FAILS(gradsamp_set_linear_constraints(solver, 1, ones, five, zero), INVALID_VALUE, "row 0");
    FAILS(gradsamp_set_linear_constraints(solver, SIZE_MAX, ones, NULL, NULL), TOO_LARGE, "rows is 18446744073709551615");
    FAILS(gradsamp_set_nonlinear_constraints(solver, 1, NULL, NULL, NULL, five, 1), NULL_POINTER, "function");
    FAILS(gradsamp_set_nonlinear_constraints(solver, 1, disc_without_jacobian, NULL, five, zero, 0), INVALID_VALUE, "row 0");
    FAILS(gradsamp_set_typical_sizes(solver, (double[]){1, 0, 1}), INVALID_VALUE, "sizes[1] is 0");
    FAILS(gradsamp_set_preset(solver, "paper_exact"), INVALID_VALUE, "no constraints");

    OK(gradsamp_set_integer(solver, "memory_budget", 1 << 20));
    FAILS(gradsamp_set_nonlinear_constraints(solver, 100000, disc, NULL, NULL, NULL, 1), TOO_LARGE, "memory_budget");
    CHECK(same_outcome(before, solve_from_outside(solver)));
}
