/* gradsamp: minimizes functions with kinks, convex or not, by BFGS gradient sampling. C99 and C++.
 *
 * A function that returns int gives GRADSAMP_OK or a gradsamp_error. After an error nothing has
 * changed, and gradsamp_last_error names the cause. No pointer may be null unless its function says so.
 *
 * A solver serves one call at a time, from any thread. Solvers share nothing, so give each thread its own.
 *
 * Callbacks run on the thread that called the solve, and their arrays are valid during that call only.
 * They must return: neither longjmp nor a C++ exception may pass through the library.
 */
#ifndef GRADSAMP_H
#define GRADSAMP_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct gradsamp_solver gradsamp_solver;

/* ---- Errors and statuses ---- */

/* Misuse is an error. A spent budget is not: it is a status. */
typedef enum gradsamp_error {
    GRADSAMP_OK = 0,
    GRADSAMP_ERROR_NULL_POINTER = 1,
    GRADSAMP_ERROR_UNKNOWN_OPTION = 2, /* no such option, or not of the setter's type */
    GRADSAMP_ERROR_INVALID_VALUE = 3,
    GRADSAMP_ERROR_BUSY = 4,           /* the solver is in the middle of another call */
    GRADSAMP_ERROR_TOO_LARGE = 5,      /* the memory cannot be had */
    GRADSAMP_ERROR_STRUCT_SIZE = 6,    /* a struct's size field is too small */
    GRADSAMP_ERROR_UNAVAILABLE = 7,    /* the processor, or MKL where demanded, cannot be used */
    GRADSAMP_ERROR_INTERNAL = 8        /* a fault in the library */
} gradsamp_error;

/* Why a solve ended. Under every status the best point comes back. */
typedef enum gradsamp_status {
    GRADSAMP_STATIONARY = 0,       /* the stopping test was met, and the certificate proves it */
    GRADSAMP_TARGET_REACHED = 1,
    GRADSAMP_ITERATION_LIMIT = 2,
    GRADSAMP_EVALUATION_LIMIT = 3,
    GRADSAMP_TIME_LIMIT = 4,
    GRADSAMP_CANCELLED = 5,        /* by a callback or by gradsamp_cancel */
    GRADSAMP_UNBOUNDED = 6,
    GRADSAMP_NO_PROGRESS = 7,      /* the value stopped falling, and no certificate was found */
    GRADSAMP_NON_FINITE_START = 8,
    GRADSAMP_CONVERGED_TO_PRECISION = 9, /* as good as the objective's precision allows; a success */
    GRADSAMP_INFEASIBLE = 10             /* no point met the constraints; the one that breaks them least comes back */
} gradsamp_status;

/* The message of the calling thread's last error, or "". The thread's next error overwrites it. */
const char *gradsamp_last_error(void);

/* The name of a status, such as "Stationary", or "Unknown". Never null; do not free it. */
const char *gradsamp_status_name(int status);

/* What a status means. Never null; do not free it. gradsamp_get_description knows more of one solve. */
const char *gradsamp_status_description(int status);

/* The library's version, as "major.minor.patch". */
const char *gradsamp_version(void);

/* ---- Solvers ---- */

/* Builds a solver of the tuned method, with its whole workspace. On an error *solver is null. */
int gradsamp_create(size_t dimension, gradsamp_solver **solver);

/* Frees a solver. Null is allowed. If called from one of the solver's callbacks, it cancels that solve. */
void gradsamp_destroy(gradsamp_solver *solver);

/* The memory that a solver would reserve, without reserving it. A history of 0 leaves that option unset. */
int gradsamp_workspace_bytes(size_t dimension, const char *preset, int64_t history, uint64_t *bytes);

/* What a solver computes with. Any output may be null; the strings last as long as the process.
 *   name             "managed" or "mkl"
 *   vector_path      such as "Vector512"
 *   fallback_reason  why "automatic" passed over MKL, or null if it did not */
int gradsamp_get_backend(gradsamp_solver *solver, const char **name, const char **vector_path,
                         const char **fallback_reason);

/* ---- Settings. They hold for all later solves. ---- */

/* Replaces all options with those of "default", "paper_exact", "paper_inexact" or "paper_aggregated".
 * Bounds, constraints, typical sizes, the observer and the warm-start setting stay. */
int gradsamp_set_preset(gradsamp_solver *solver, const char *preset);

/*   "tolerance"   on stationarity and radius: 1e-6, or 1e-4 in the paper's presets
 *   "target"      stop once a value is at or below this
 *   "time_limit"  in seconds of wall-clock time; INFINITY means none
 *   "noise"       the size of the error in the objective's values; at 0 the solver measures it
 * The paper's presets have more options, which docs/c.md lists. */
int gradsamp_set_real(gradsamp_solver *solver, const char *name, double value);

/*   "max_iterations"   0 evaluates the start and returns
 *   "max_evaluations"  at least 1; unset, a cap that grows with the dimension
 *   "history"          pairs of limited-memory BFGS; unset, dense if the memory budget allows it
 *   "memory_budget"    the most bytes for the workspace; unset, it aims at 512 MiB
 *   "threads"          the most that work on a large dense matrix; 1, the default, starts none
 *   "seed"             of the random samples; any 64 bits */
int gradsamp_set_integer(gradsamp_solver *solver, const char *name, int64_t value);

/*   "backend"  "automatic" (MKL where it is offered, as by GRADSAMP_MKL_PATH), "mkl" or "managed" */
int gradsamp_set_string(gradsamp_solver *solver, const char *name, const char *value);

/* Puts one option back to the value that it has in the solver's preset. */
int gradsamp_reset_option(gradsamp_solver *solver, const char *name);

typedef enum gradsamp_option_type {
    GRADSAMP_OPTION_REAL = 0,
    GRADSAMP_OPTION_INTEGER = 1,
    GRADSAMP_OPTION_STRING = 2
} gradsamp_option_type;

/* Which setter takes an option, for wrappers that pass options on by name. */
int gradsamp_get_option_type(const char *name, int *type);

/* Confines solves to a box: the objective is never called outside it, and a start outside is moved onto it.
 * Each array has an entry for each variable, and is copied. An infinite entry means no bound, and a null
 * array none on that side. The paper's presets take no finite bounds. */
int gradsamp_set_bounds(gradsamp_solver *solver, const double *lower, const double *upper);

/* States how much each variable may have to change: one positive size for each, copied. Only the orders of
 * magnitude matter. Null lets the solver judge by the start, the bounds and the gradients. */
int gradsamp_set_typical_sizes(gradsamp_solver *solver, const double *sizes);

/* Confines solves to lower <= A x <= upper. A start that breaks a row is moved onto the rows, and the objective is
 * called only where they hold to rounding, differences aside. Row r of A starts at matrix + r * n.
 * The limits have an entry for each row, as bounds have for each variable; equal ones make an equation. All is copied.
 * With 0 rows there are none, and matrix may be null. More rows than ever before take a new workspace. */
int gradsamp_set_linear_constraints(gradsamp_solver *solver, size_t rows, const double *matrix, const double *lower,
                                    const double *upper);

/* Writes the value of each row at x, and row r's gradient at jacobian + r * n; at a kink, that of any active piece.
 * The Jacobian arrives zeroed, or null if the solver takes differences. A value of NaN marks a point outside the domain.
 * Return 0 to go on; anything else ends the solve as GRADSAMP_CANCELLED, and that call's output is ignored. */
typedef int (*gradsamp_constraint_function)(void *user, size_t n, size_t rows, const double *x, double *values,
                                            double *jacobian);

/* Asks that lower <= c(x) <= upper, with limits as for linear rows. The rows may have kinks, and the start may
 * break them. If has_jacobian is 0 the solver takes differences. user is passed on, and may be null.
 * With 0 rows there are none, and function may be null. Another number of rows than before takes a new workspace.
 * The paper's presets take no constraints of either kind. */
int gradsamp_set_nonlinear_constraints(gradsamp_solver *solver, size_t rows, gradsamp_constraint_function function,
                                       void *user, const double *lower, const double *upper, int has_jacobian);

/* If enabled is not 0, a solve starts from the curvature that the last one learned. A change of the preset,
 * "history", "memory_budget", "threads", "backend" or one of the paper's parameters builds a new workspace,
 * which has learned nothing. */
int gradsamp_set_warm_start(gradsamp_solver *solver, int enabled);

/* The state of a solve after an iteration. The fields are those of gradsamp_result. */
typedef struct gradsamp_progress {
    size_t size; /* of this struct as the library knows it */
    size_t n;
    const double *x; /* the best point so far */
    double value;
    double stationarity;
    double radius;
    int64_t iterations;
    int64_t evaluations;
    int64_t qp_iterations;
    int64_t null_steps;
    double elapsed;
} gradsamp_progress;

/* Return 0 to go on; anything else ends the solve as GRADSAMP_CANCELLED. */
typedef int (*gradsamp_observer)(void *user, const gradsamp_progress *progress);

/* Calls observer after each iteration. Null removes it. Here and below, user is passed on and may be null. */
int gradsamp_set_observer(gradsamp_solver *solver, gradsamp_observer observer, void *user);

/* ---- Solving ---- */

/* Makes the next solve as quick as later ones, by mapping every page of the workspace. Call it once options and
 * constraints are set. It runs no callback, and forgets what was learned for a warm start. */
int gradsamp_prepare(gradsamp_solver *solver);

/* The caller sets size to sizeof(gradsamp_result), so that fields can be appended later. */
typedef struct gradsamp_result {
    size_t size;
    int status;            /* a gradsamp_status */
    double value;          /* at the returned point, bit for bit; NaN if the very first call was cancelled */
    double stationarity;   /* certified under GRADSAMP_STATIONARY; otherwise the last estimate, or NaN */
    double radius;         /* the certificate's points lie this near; otherwise the last sampling radius */
    int64_t iterations;    /* null steps included */
    int64_t evaluations;   /* points at which the objective was called */
    int64_t qp_iterations; /* of the subproblem solver */
    int64_t null_steps;    /* iterations that gathered gradients and did not move */
    double elapsed;        /* seconds of wall-clock time */
    double objective_time; /* the part of elapsed spent in the objective and the constraints */
    int success;           /* 1 under GRADSAMP_STATIONARY, GRADSAMP_TARGET_REACHED and GRADSAMP_CONVERGED_TO_PRECISION */
    double violation;      /* the most by which the point breaks a constraint, in that row's units */
} gradsamp_result;

/* Writes the value and one gradient at x; at a kink, that of any active piece. The gradient arrives zeroed.
 * A value of NaN or INFINITY marks a point outside the domain.
 * Return 0 to go on; anything else ends the solve as GRADSAMP_CANCELLED, and that call's output is ignored. */
typedef int (*gradsamp_objective)(void *user, size_t n, const double *x, double *value, double *gradient);

/* The same for count points at once. Point i starts at points + i * n, and its gradient at gradients + i * n. */
typedef int (*gradsamp_batch_objective)(void *user, size_t n, size_t count, const double *points, double *values,
                                        double *gradients);

/* The same for a function whose gradient is not at hand. */
typedef int (*gradsamp_value_function)(void *user, size_t n, const double *x, double *value);

/* The same for count points at once, with no gradients. */
typedef int (*gradsamp_batch_value_function)(void *user, size_t n, size_t count, const double *points, double *values);

/* On entry x is the start, which must be finite. Afterwards it is the evaluated point with the least finite value.
 * A point that meets the constraints beats one that does not. */
int gradsamp_minimize(gradsamp_solver *solver, gradsamp_objective objective, void *user, double *x,
                      gradsamp_result *result);

/* Hands over points that do not depend on each other's results in one call, and other points with a count of 1.
 * The result has the same bits as that of gradsamp_minimize. */
int gradsamp_minimize_batched(gradsamp_solver *solver, gradsamp_batch_objective objective, void *user, double *x,
                              gradsamp_result *result);

/* Takes gradients by differences. Each costs n + 2 calls, and every call counts as an evaluation.
 * The certificate holds for the differences, and not for the true gradient. */
int gradsamp_minimize_without_gradient(gradsamp_solver *solver, gradsamp_value_function function, void *user,
                                       double *x, gradsamp_result *result);

/* Hands over the differences of a gradient in one call.
 * The result has the same bits as that of gradsamp_minimize_without_gradient. */
int gradsamp_minimize_batched_without_gradient(gradsamp_solver *solver, gradsamp_batch_value_function function,
                                               void *user, double *x, gradsamp_result *result);

/* Copies out the gradient at the point that the last solve returned, or its estimate by differences.
 * Its n entries are NaN if the solve found none there, before the first solve in a workspace, and once constraints
 * are set again. */
int gradsamp_get_gradient(gradsamp_solver *solver, double *gradient);

/* Copies out why the last solve ended, and what to do about it. It may name a variable.
 * The text is cut to capacity bytes, its final zero included; 512 hold any. */
int gradsamp_get_description(gradsamp_solver *solver, char *text, size_t capacity);

/* Copies out the last solve's multiplier for each row: positive at its upper limit and negative at its lower one, so
 * that gradient + A' linear + J' nonlinear = 0. Without success they are estimates. Either output may be null. */
int gradsamp_get_multipliers(gradsamp_solver *solver, double *linear, double *nonlinear);

/* Copies out by how much the returned point lies above each row's upper limit or, if negative, below its lower one.
 * It is 0 for a row that is met, and NaN for one that was not evaluated. Either output may be null. */
int gradsamp_get_violations(gradsamp_solver *solver, double *linear, double *nonlinear);

/* Draws count starts within finite bounds, for a function with several local minima. Start i begins at
 * starts + i * dimension. Cut any variable's range into count equal parts, and each part holds one start. */
int gradsamp_draw_starts(size_t dimension, size_t count, const double *lower, const double *upper, uint64_t seed,
                         double *starts);

/* Ends the solve under way as GRADSAMP_CANCELLED, and returns at once. It has no effect on a later solve.
 * Any thread may call it while the solver is busy, but a signal handler may not. */
int gradsamp_cancel(gradsamp_solver *solver);

/* ---- The certificate of the last solve ----
 *
 * Its weights are positive and sum to 1. Its points lie within result.radius of the solution. The gradients
 * there, so weighted, sum to a vector whose largest magnitude is result.stationarity; a component that
 * pushes against a bound within the radius counts as zero. Under constraints the sum also holds each linear row
 * times its multiplier, and the terms below. It lasts until the next solve, new workspace or change of the rows. */

/* The number of points: 0 unless the status was GRADSAMP_STATIONARY. */
int gradsamp_certificate_count(gradsamp_solver *solver, size_t *count);

/* Copies out one weight and the n coordinates of its point. */
int gradsamp_certificate_point(gradsamp_solver *solver, size_t index, double *weight, double *point);

/* The number of terms that nonlinear constraints add. A row with a kink may have several. */
int gradsamp_certificate_term_count(gradsamp_solver *solver, size_t *count);

/* Copies out one term: the multiplier times the gradient of that row at that point, of n coordinates. */
int gradsamp_certificate_term(gradsamp_solver *solver, size_t index, size_t *row, double *multiplier, double *point);

/* ---- The gradient checker ---- */

typedef enum gradsamp_verdict {
    GRADSAMP_GRADIENT_INCONCLUSIVE = 0, /* no mistake was found, but not every entry could be checked */
    GRADSAMP_GRADIENT_AGREES = 1,
    GRADSAMP_GRADIENT_DISAGREES = 2
} gradsamp_verdict;

/* The caller sets size to sizeof(gradsamp_gradient_report). */
typedef struct gradsamp_gradient_report {
    size_t size;
    int verdict;            /* a gradsamp_verdict */
    size_t mismatch_count;  /* entries that are wrong */
    size_t unchecked_count; /* entries that could not be judged */
    int64_t evaluations;
    char text[2048];        /* the verdict in words, and a line for each of the worst entries */
} gradsamp_gradient_report;

typedef struct gradsamp_mismatch {
    size_t index;
    double given;     /* what the objective wrote */
    double estimated; /* the slope that its values show */
} gradsamp_mismatch;

/* Compares the gradient with differences at and near x, and tells a kink from a mistake. It takes about 12 calls
 * a variable. It sees only the pieces that it meets, so check at several points. If the objective returns
 * non-zero, the check ends as inconclusive.
 *   lower, upper  bounds that no call crosses; either may be null
 *   mismatches    null, or room for dimension entries; receives the wrong ones, the worst first */
int gradsamp_check_gradient(size_t dimension, gradsamp_objective objective, void *user, const double *x,
                            const double *lower, const double *upper, gradsamp_gradient_report *report,
                            gradsamp_mismatch *mismatches);

#ifdef __cplusplus
}
#endif

#endif
