/* A user's program, valid as C99 and as C++. It prints the version, the back end, the vector path and the outcome. */
#include <gradsamp.h>
#include <stdio.h>

enum { N = 40 };

/* The largest |x_i - i|. */
static int objective(void *user, size_t n, const double *x, double *value, double *gradient)
{
    size_t worst = 0;
    (void)user;
    *value = -1;
    for (size_t i = 0; i < n; i++) {
        const double gap = x[i] - (double)i, size = gap < 0 ? -gap : gap;
        if (size > *value) {
            *value = size;
            worst = i;
        }
    }
    gradient[worst] = x[worst] < (double)worst ? -1 : 1;
    return 0;
}

int main(int argc, char **argv)
{
    double x[N] = {0};
    const char *backend, *path;
    gradsamp_solver *solver;
    gradsamp_result result;
    result.size = sizeof result;
    if (gradsamp_create(N, &solver) || gradsamp_set_string(solver, "backend", argc > 1 ? argv[1] : "managed") ||
        gradsamp_set_real(solver, "target", 1e-4) || gradsamp_get_backend(solver, &backend, &path, NULL) ||
        gradsamp_minimize(solver, objective, NULL, x, &result)) {
        printf("%s\nerror: %s\n", gradsamp_version(), gradsamp_last_error());
        return 3;
    }
    printf("%s\n%s\n%s\n%s\n", gradsamp_version(), backend, path, gradsamp_status_name(result.status));
    gradsamp_destroy(solver);
    return 0;
}
