#include "harness.h"

static const double lower[] = {2, -INFINITY, 0}, upper[] = {5, INFINITY, 1};

static int kinks_in_box(void *user, size_t n, const double *x, double *value, double *gradient)
{
    for (size_t i = 0; i < n; i++)
        CHECK(lower[i] <= x[i] && x[i] <= upper[i]);
    return kinks(user, n, x, value, gradient);
}

static int count_iterations(void *user, const gradsamp_progress *progress)
{
    int64_t *seen = user;
    double value;
    kinks_value(NULL, progress->n, progress->x, &value);
    CHECK(progress->size == sizeof *progress && progress->iterations == ++*seen && progress->value == value);
    CHECK(progress->evaluations >= 1 && progress->null_steps <= *seen && progress->radius > 0 && progress->elapsed > 0);
    return 0;
}

static gradsamp_result solve_from_zero(gradsamp_solver *solver)
{
    return solve(solver, kinks, NULL, (double[MAX_N]){0});
}

TEST(bounds_hold_and_can_be_lifted_by_side)
{
    gradsamp_solver *solver = new_solver(3);
    double x[] = {-9, -9, 9};
    OK(gradsamp_set_bounds(solver, lower, upper));
    CHECK(solve(solver, kinks_in_box, NULL, x).status == GRADSAMP_STATIONARY);
    CHECK(NEAR(x[0], 2) && NEAR(x[1], 2) && NEAR(x[2], 1));

    OK(gradsamp_set_bounds(solver, lower, NULL));
    CHECK(NEAR(solve_from_zero(solver).value, 1));
    OK(gradsamp_set_bounds(solver, NULL, upper));
    CHECK(NEAR(solve_from_zero(solver).value, 6));
    OK(gradsamp_set_bounds(solver, NULL, NULL));
    CHECK(same_outcome(solve_from_zero(solver), solve_from_zero(new_solver(3))));
    OK(gradsamp_set_preset(solver, "paper_exact"));
}

TEST(settings_survive_a_new_workspace)
{
    gradsamp_solver *solver = new_solver(3);
    int64_t seen = 0;
    OK(gradsamp_set_bounds(solver, lower, upper));
    OK(gradsamp_set_observer(solver, count_iterations, &seen));
    OK(gradsamp_set_real(solver, "target", 7.01));
    OK(gradsamp_set_integer(solver, "history", 4));
    OK(gradsamp_set_string(solver, "backend", "managed"));

    const gradsamp_result result = solve(solver, kinks_in_box, NULL, (double[]){5, -9, 0});
    CHECK(result.status == GRADSAMP_TARGET_REACHED && seen == result.iterations && seen > 0);

    OK(gradsamp_set_observer(solver, NULL, NULL));
    solve_from_zero(solver);
    CHECK(seen == result.iterations);
}

TEST(a_warm_start_changes_the_second_solve_also_in_a_new_workspace)
{
    gradsamp_solver *solver = new_solver(8);
    OK(gradsamp_set_integer(solver, "max_iterations", 10));
    OK(gradsamp_set_warm_start(solver, 1));
    OK(gradsamp_set_string(solver, "backend", "managed"));
    const gradsamp_result cold = solve_from_zero(solver);
    CHECK(!same_outcome(cold, solve_from_zero(solver)));
    OK(gradsamp_set_warm_start(solver, 0));
    CHECK(same_outcome(cold, solve_from_zero(solver)));
}

TEST(a_rejected_setting_leaves_the_old_one)
{
    gradsamp_solver *solver = new_solver(3);
    OK(gradsamp_set_bounds(solver, lower, upper));
    OK(gradsamp_set_integer(solver, "max_iterations", 3));
    OK(gradsamp_set_integer(solver, "history", 2));
    const gradsamp_result before = solve_from_zero(solver);

    FAILS(gradsamp_set_integer(solver, "max_iterations", -1), INVALID_VALUE, "max_iterations");
    FAILS(gradsamp_set_integer(solver, "history", 0), INVALID_VALUE, "history");
    FAILS(gradsamp_set_bounds(solver, (double[]){0, 0, 2}, upper), INVALID_VALUE, "lower[2]");
    FAILS(gradsamp_set_preset(solver, "paper_exact"), INVALID_VALUE, "no bounds");
    CHECK(same_outcome(before, solve_from_zero(solver)));

    OK(gradsamp_set_integer(solver, "history", 3));
    OK(gradsamp_set_integer(solver, "history", 2));
    CHECK(same_outcome(before, solve_from_zero(solver)));
}

static void expect_change_then_reset(gradsamp_solver *solver, const char *name, gradsamp_result usual)
{
    CHECK(!same_outcome(usual, solve_from_zero(solver)));
    OK(gradsamp_reset_option(solver, name));
    CHECK(same_outcome(usual, solve_from_zero(solver)));
}

TEST(options_take_effect_and_reset_to_the_presets_value)
{
    gradsamp_solver *solver = new_solver(8);
    OK(gradsamp_set_preset(solver, "paper_aggregated"));
    OK(gradsamp_set_real(solver, "min_step", 1e-3));
    const gradsamp_result usual = solve_from_zero(solver);

    OK(gradsamp_set_real(solver, "tolerance", 50));
    expect_change_then_reset(solver, "tolerance", usual);
    OK(gradsamp_set_integer(solver, "seed", -1));
    expect_change_then_reset(solver, "seed", usual);
    OK(gradsamp_set_integer(solver, "history", 1));
    expect_change_then_reset(solver, "history", usual);
    OK(gradsamp_set_integer(solver, "samples_per_round", 3));
    expect_change_then_reset(solver, "samples_per_round", usual);
    OK(gradsamp_set_string(solver, "sampling_rule", "authors"));
    expect_change_then_reset(solver, "sampling_rule", usual);
    OK(gradsamp_set_real(solver, "initial_step", 0.3));
    expect_change_then_reset(solver, "initial_step", usual);
}

TEST(the_back_end_is_reported)
{
    gradsamp_solver *solver = new_solver(3);
    const char *name, *path, *reason = "";
    OK(gradsamp_set_string(solver, "backend", "managed"));
    OK(gradsamp_get_backend(solver, &name, &path, &reason));
    OK(gradsamp_get_backend(solver, NULL, NULL, NULL));
    gradsamp_destroy(solver);
    CHECK(strcmp(name, "managed") == 0 && strstr(path, "Vector") && reason == NULL);
}

TEST(the_workspace_can_be_sized_beforehand)
{
    uint64_t dense, limited;
    OK(gradsamp_workspace_bytes(1000, "default", 0, &dense));
    OK(gradsamp_workspace_bytes(1000, "default", 5, &limited));
    CHECK(dense > 1000 * 1000 / 2 * sizeof(double) && limited < dense);
}
