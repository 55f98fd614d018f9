/* The library as a guest in a process: threads, memory and signals. */
#define _POSIX_C_SOURCE 200809L

#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#include "harness.h"

enum { THREADS = 4, MEGABYTE = 1 << 20 };

struct worker {
    pthread_t thread;
    size_t n;
    gradsamp_result result;
    double x[MAX_N];
};

static gradsamp_result create_solve_destroy(size_t n, double *x)
{
    gradsamp_solver *solver = new_solver(n);
    const gradsamp_result result = solve(solver, kinks, NULL, memset(x, 0, n * sizeof *x));
    gradsamp_destroy(solver);
    return result;
}

static void *work(void *argument)
{
    struct worker *worker = argument;
    char name[32];
    snprintf(name, sizeof name, "option_of_thread_%zu", worker->n);
    FAILS(gradsamp_get_option_type(name, &(int){0}), UNKNOWN_OPTION, name);

    /* Enough workspaces that the collector runs while other threads solve. */
    worker->result = create_solve_destroy(worker->n, worker->x);
    for (int round = 0; round < 200; round++)
        CHECK(same_outcome(worker->result, create_solve_destroy(worker->n, worker->x)));
    CHECK(strstr(gradsamp_last_error(), name));
    return NULL;
}

TEST(threads_get_the_same_bits_as_alone_and_their_own_errors)
{
    struct worker workers[THREADS];
    for (int i = 0; i < THREADS; i++) {
        workers[i].n = 10 + (size_t)i;
        CHECK(pthread_create(&workers[i].thread, NULL, work, &workers[i]) == 0);
    }
    for (int i = 0; i < THREADS; i++)
        CHECK(pthread_join(workers[i].thread, NULL) == 0);

    for (int i = 0; i < THREADS; i++) {
        double x[MAX_N];
        CHECK(same_outcome(workers[i].result, create_solve_destroy(workers[i].n, x)));
        CHECK(memcmp(x, workers[i].x, workers[i].n * sizeof *x) == 0);
    }
    CHECK(*gradsamp_last_error() == '\0');
}

static sem_t in_objective, cancelled;

static int waits_in_third_call(void *user, size_t n, const double *x, double *value, double *gradient)
{
    if (((struct trace *)user)->calls == 2) {
        sem_post(&in_objective);
        sem_wait(&cancelled);
    }
    return valley(user, n, x, value, gradient);
}

static void *cancel_when_told(void *solver)
{
    sem_wait(&in_objective);
    FAILS(gradsamp_set_real(solver, "target", 0), BUSY, "busy");
    OK(gradsamp_cancel(solver));
    sem_post(&cancelled);
    return NULL;
}

TEST(another_thread_can_cancel)
{
    gradsamp_solver *solver = new_solver(2);
    struct trace trace = {0};
    pthread_t thread;
    CHECK(sem_init(&in_objective, 0, 0) == 0 && sem_init(&cancelled, 0, 0) == 0);
    CHECK(pthread_create(&thread, NULL, cancel_when_told, solver) == 0);

    const gradsamp_result result = solve(solver, waits_in_third_call, &trace, (double[]){-1, 3});
    CHECK(result.status == GRADSAMP_CANCELLED && trace.calls == 3 && result.value == trace.best_value);
    CHECK(pthread_join(thread, NULL) == 0);
    CHECK(solve(solver, valley, NULL, (double[]){-1, 3}).status == GRADSAMP_STATIONARY);
}

static long resident_bytes(void)
{
    long pages = 0;
    FILE *file = fopen("/proc/self/statm", "r");
    CHECK(file && fscanf(file, "%*d %ld", &pages) == 1);
    fclose(file);
    return pages * sysconf(_SC_PAGESIZE);
}

static struct rusage usage(void)
{
    struct rusage used;
    CHECK(getrusage(RUSAGE_SELF, &used) == 0);
    return used;
}

TEST(memory_is_flat_over_100000_solvers)
{
    long early_kilobytes = 0;
    double x[2];
    for (int round = 1; round <= 100000; round++) {
        CHECK(create_solve_destroy(2, x).value < 1e-3);
        if (round == 20000)
            early_kilobytes = usage().ru_maxrss;
    }
    fprintf(stderr, "peak after 20,000 rounds: %ld kB; after all: %ld kB\n", early_kilobytes, usage().ru_maxrss);
    CHECK(usage().ru_maxrss - early_kilobytes < 4096);
}

static int goes_on(void *user, const gradsamp_progress *progress)
{
    return 0;
}

static int first_variable(void *user, size_t n, size_t rows, const double *x, double *values, double *jacobian)
{
    values[0] = x[0];
    jacobian[0] = 1;
    return 0;
}

/* In a young process every allocation lands on fresh pages: one object a round would touch over a hundred. */
TEST(solves_allocate_nothing)
{
    gradsamp_solver *solver = new_solver(2), *constrained = new_solver(2);
    gradsamp_result result = empty_result();
    long faults = 0;
    size_t count;
    OK(gradsamp_set_observer(solver, goes_on, NULL));
    OK(gradsamp_set_integer(solver, "max_evaluations", 20));
    OK(gradsamp_set_integer(constrained, "max_evaluations", 5));
    for (int round = 0; round < 20100; round++) {
        OK(gradsamp_set_bounds(solver, (double[]){-5, -5}, NULL));
        OK(gradsamp_minimize(solver, kinks, NULL, (double[2]){0}, &result));
        OK(gradsamp_minimize_batched(solver, kinks_batch, NULL, (double[2]){0}, &result));
        OK(gradsamp_minimize_without_gradient(solver, kinks_value, NULL, (double[2]){0}, &result));
        OK(gradsamp_certificate_count(solver, &count));

        OK(gradsamp_set_linear_constraints(constrained, 1, (double[]){1, 1}, NULL, (double[]){1}));
        OK(gradsamp_set_nonlinear_constraints(constrained, 1, first_variable, NULL, (double[]){0.5}, NULL, 1));
        OK(gradsamp_minimize(constrained, kinks, NULL, (double[2]){0}, &result));
        OK(gradsamp_get_multipliers(constrained, (double[1]){0}, (double[1]){0}));
        if (round == 100)
            faults = usage().ru_minflt;
    }
    CHECK(usage().ru_minflt - faults < 20);
}

TEST(a_prepared_solver_has_its_pages)
{
    static double x[1000];
    gradsamp_solver *solver = new_solver(sizeof x / sizeof *x);
    uint64_t bytes;
    OK(gradsamp_workspace_bytes(sizeof x / sizeof *x, "default", 0, &bytes));
    OK(gradsamp_prepare(solver));
    CHECK((uint64_t)resident_bytes() > bytes);
}

static int thread_count(void)
{
    FILE *status = fopen("/proc/self/status", "r");
    char line[256];
    int count = 0;
    while (fgets(line, sizeof line, status) && sscanf(line, "Threads: %d", &count) != 1)
        continue;
    fclose(status);
    return count;
}

TEST(threads_start_when_asked_for_and_end_with_their_solver)
{
    gradsamp_solver *solver = new_solver(2000);
    const int alone = thread_count();
    OK(gradsamp_set_integer(solver, "threads", 2));
    CHECK(thread_count() == alone + 1);
    gradsamp_destroy(solver);
    for (int wait = 0; wait < 6000 && thread_count() > alone; wait++)
        nanosleep(&(struct timespec){.tv_nsec = 10000000}, NULL);
    CHECK(thread_count() == alone);
}

TEST(destroying_a_large_solver_gives_its_memory_back)
{
    static double x[1000000];
    gradsamp_solver *solver = new_solver(sizeof x / sizeof *x);
    OK(gradsamp_set_integer(solver, "max_iterations", 5));
    solve(solver, kinks, NULL, x);
    const long before = resident_bytes();
    gradsamp_destroy(solver);
    CHECK(before - resident_bytes() > 50L * MEGABYTE);
}

TEST(the_hosts_signals_stay_its_own)
{
    struct sigaction action;
    sigset_t wanted, mask;
    int received;
    signal(SIGPIPE, SIG_DFL);
    create_solve_destroy(2, (double[2]){0});
    CHECK(sigaction(SIGPIPE, NULL, &action) == 0 && action.sa_handler == SIG_DFL);

    /* If a thread of the library would take this signal, it would end the process. */
    sigemptyset(&wanted);
    sigaddset(&wanted, SIGUSR1);
    CHECK(pthread_sigmask(SIG_BLOCK, &wanted, &mask) == 0 && !sigismember(&mask, SIGUSR1));
    CHECK(kill(getpid(), SIGUSR1) == 0 && sigwait(&wanted, &received) == 0 && received == SIGUSR1);
}
