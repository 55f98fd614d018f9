/* The exported functions that need an engine. The first call chooses and starts one; each call is passed on to it. */
#define _POSIX_C_SOURCE 200809L

#include <pthread.h>
#include <signal.h>
#include <string.h>

#include "engine.h"

enum { MESSAGE_CAPACITY = 1024 };

static _Thread_local char last_error[MESSAGE_CAPACITY];
static pthread_once_t once = PTHREAD_ONCE_INIT;
static const struct engine *engine;
static char why_no_engine[MESSAGE_CAPACITY];

static void set_last_error(const char *text, size_t length)
{
    if (length >= MESSAGE_CAPACITY) {
        /* Cut before a character, not inside one. */
        for (length = MESSAGE_CAPACITY - 1; length > 0 && (text[length] & 0xc0) == 0x80;)
            length--;
    }
    memcpy(last_error, text, length);
    last_error[length] = '\0';
}

static void start_engine(void)
{
    engine = choose_engine(why_no_engine, sizeof why_no_engine);
    if (!engine)
        return;

    /* The runtime sets SIGPIPE to be ignored, and starts a thread that inherits this one's signal mask.
     * Neither may change how the host's signals are handled. It keeps the few that it uses itself. */
    struct sigaction host_pipe_action;
    sigset_t host_mask, blocked;
    sigfillset(&blocked);
    sigdelset(&blocked, SIGSEGV);
    sigdelset(&blocked, SIGFPE);
    sigdelset(&blocked, SIGRTMIN);
    sigaction(SIGPIPE, NULL, &host_pipe_action);
    pthread_sigmask(SIG_BLOCK, &blocked, &host_mask);

    engine->start(set_last_error);

    sigaction(SIGPIPE, &host_pipe_action, NULL);
    pthread_sigmask(SIG_SETMASK, &host_mask, NULL);
}

static int has_engine(void)
{
    pthread_once(&once, start_engine);
    if (!engine)
        set_last_error(why_no_engine, strlen(why_no_engine));
    return engine != NULL;
}

const char *gradsamp_last_error(void)
{
    return last_error;
}

int gradsamp_create(size_t dimension, gradsamp_solver **solver)
{
    if (solver)
        *solver = NULL;
    return has_engine() ? engine->create(dimension, solver) : GRADSAMP_ERROR_UNAVAILABLE;
}

void gradsamp_destroy(gradsamp_solver *solver)
{
    if (solver && has_engine())
        engine->destroy(solver);
}

#define FORWARD(name, parameters, arguments) \
    int gradsamp_##name parameters \
    { \
        return has_engine() ? engine->name arguments : GRADSAMP_ERROR_UNAVAILABLE; \
    }
FORWARDED_FUNCTIONS(FORWARD)
