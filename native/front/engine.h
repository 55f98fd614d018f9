/* What the front knows of an engine: one NativeAOT build of native/exports, for one processor level. */
#ifndef GRADSAMP_ENGINE_H
#define GRADSAMP_ENGINE_H

#include "gradsamp.h"

/* The functions of gradsamp.h that return an error code and only pass their arguments on. */
#define FORWARDED_FUNCTIONS(F) \
    F(workspace_bytes, (size_t dimension, const char *preset, int64_t history, uint64_t *bytes), \
      (dimension, preset, history, bytes)) \
    F(get_backend, (gradsamp_solver *solver, const char **name, const char **path, const char **reason), \
      (solver, name, path, reason)) \
    F(set_preset, (gradsamp_solver *solver, const char *preset), (solver, preset)) \
    F(set_real, (gradsamp_solver *solver, const char *name, double value), (solver, name, value)) \
    F(set_integer, (gradsamp_solver *solver, const char *name, int64_t value), (solver, name, value)) \
    F(set_string, (gradsamp_solver *solver, const char *name, const char *value), (solver, name, value)) \
    F(reset_option, (gradsamp_solver *solver, const char *name), (solver, name)) \
    F(get_option_type, (const char *name, int *type), (name, type)) \
    F(set_bounds, (gradsamp_solver *solver, const double *lower, const double *upper), (solver, lower, upper)) \
    F(set_typical_sizes, (gradsamp_solver *solver, const double *sizes), (solver, sizes)) \
    F(set_linear_constraints, \
      (gradsamp_solver *solver, size_t rows, const double *matrix, const double *lower, const double *upper), \
      (solver, rows, matrix, lower, upper)) \
    F(set_nonlinear_constraints, \
      (gradsamp_solver *solver, size_t rows, gradsamp_constraint_function c, void *user, const double *lower, \
       const double *upper, int has_jacobian), \
      (solver, rows, c, user, lower, upper, has_jacobian)) \
    F(prepare, (gradsamp_solver *solver), (solver)) \
    F(set_warm_start, (gradsamp_solver *solver, int enabled), (solver, enabled)) \
    F(set_observer, (gradsamp_solver *solver, gradsamp_observer observer, void *user), (solver, observer, user)) \
    F(minimize, (gradsamp_solver *solver, gradsamp_objective f, void *user, double *x, gradsamp_result *result), \
      (solver, f, user, x, result)) \
    F(minimize_batched, \
      (gradsamp_solver *solver, gradsamp_batch_objective f, void *user, double *x, gradsamp_result *result), \
      (solver, f, user, x, result)) \
    F(minimize_without_gradient, \
      (gradsamp_solver *solver, gradsamp_value_function f, void *user, double *x, gradsamp_result *result), \
      (solver, f, user, x, result)) \
    F(minimize_batched_without_gradient, \
      (gradsamp_solver *solver, gradsamp_batch_value_function f, void *user, double *x, gradsamp_result *result), \
      (solver, f, user, x, result)) \
    F(get_gradient, (gradsamp_solver *solver, double *gradient), (solver, gradient)) \
    F(get_description, (gradsamp_solver *solver, char *text, size_t capacity), (solver, text, capacity)) \
    F(get_multipliers, (gradsamp_solver *solver, double *linear, double *nonlinear), (solver, linear, nonlinear)) \
    F(get_violations, (gradsamp_solver *solver, double *linear, double *nonlinear), (solver, linear, nonlinear)) \
    F(draw_starts, \
      (size_t dimension, size_t count, const double *lower, const double *upper, uint64_t seed, double *starts), \
      (dimension, count, lower, upper, seed, starts)) \
    F(cancel, (gradsamp_solver *solver), (solver)) \
    F(certificate_count, (gradsamp_solver *solver, size_t *count), (solver, count)) \
    F(certificate_point, (gradsamp_solver *solver, size_t index, double *weight, double *point), \
      (solver, index, weight, point)) \
    F(certificate_term_count, (gradsamp_solver *solver, size_t *count), (solver, count)) \
    F(certificate_term, (gradsamp_solver *solver, size_t index, size_t *row, double *multiplier, double *point), \
      (solver, index, row, multiplier, point)) \
    F(check_gradient, \
      (size_t dimension, gradsamp_objective f, void *user, const double *x, const double *lower, \
       const double *upper, gradsamp_gradient_report *report, gradsamp_mismatch *mismatches), \
      (dimension, f, user, x, lower, upper, report, mismatches))

/* Makes a UTF-8 text the calling thread's last error. */
typedef void error_sink(const char *text, size_t length);

#define ENGINE_FUNCTIONS(F) \
    F(start, (error_sink *sink), (sink)) \
    F(create, (size_t dimension, gradsamp_solver **solver), (dimension, solver)) \
    F(destroy, (gradsamp_solver *solver), (solver)) \
    FORWARDED_FUNCTIONS(F)

struct engine {
#define FIELD(name, parameters, arguments) int (*name) parameters;
    ENGINE_FUNCTIONS(FIELD)
#undef FIELD
};

/* The best engine that this processor can run. If there is none, it returns null and writes the reason. */
const struct engine *choose_engine(char *reason, size_t capacity);

#endif
