/* The fixed texts. They need no engine, so they can be had on any processor. */
#include "gradsamp.h"

#define RAISE_IT " Raise it, or solve again from this point with a warm start."

struct status_text {
    const char *name, *description;
};

static struct status_text text_of(int status)
{
    static const struct status_text unknown = {"Unknown", "This is not a status."}, texts[] = {
        [GRADSAMP_STATIONARY] = {"Stationary", "Gradients from near the point combine to zero, within the tolerance."},
        [GRADSAMP_TARGET_REACHED] = {"TargetReached", "The value reached the target."},
        [GRADSAMP_ITERATION_LIMIT] = {"IterationLimit", "The iteration limit was reached." RAISE_IT},
        [GRADSAMP_EVALUATION_LIMIT] = {"EvaluationLimit", "The evaluation limit was reached." RAISE_IT},
        [GRADSAMP_TIME_LIMIT] = {"TimeLimit", "The time limit passed." RAISE_IT},
        [GRADSAMP_CANCELLED] = {"Cancelled", "The caller stopped the solve."},
        [GRADSAMP_UNBOUNDED] = {"Unbounded", "The value falls without limit. Look for a wrong sign or a missing bound."},
        [GRADSAMP_NO_PROGRESS] = {"NoProgress", "The value stopped falling, with no certificate. The gradient may be wrong: test it "
                                                "with gradsamp_check_gradient. Or the point lies on the edge of the domain."},
        [GRADSAMP_NON_FINITE_START] = {"NonFiniteStart", "The objective or a constraint is not finite at the start. Start inside their domain."},
        [GRADSAMP_CONVERGED_TO_PRECISION] = {"ConvergedToPrecision", "The point is as good as the objective's precision allows."},
        [GRADSAMP_INFEASIBLE] = {"Infeasible", "No point that meets the constraints was found. The violations show the rows at fault."},
    };
    return (size_t)status < sizeof texts / sizeof *texts ? texts[status] : unknown;
}

const char *gradsamp_status_name(int status)
{
    return text_of(status).name;
}

const char *gradsamp_status_description(int status)
{
    return text_of(status).description;
}

const char *gradsamp_version(void)
{
    return VERSION;
}
