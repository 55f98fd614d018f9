/* Chooses among the engines. An engine aborts on a processor below its level, so the choice is made in plain C. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "engine.h"

struct level {
    const char *name;
    const struct engine *engine; /* null if the library was built without it */
};

#if defined(__x86_64__)

#include <cpuid.h>

extern const struct engine engine_x86_64 __attribute__((weak));
extern const struct engine engine_x86_64_v3 __attribute__((weak));
extern const struct engine engine_x86_64_v4 __attribute__((weak));

static const struct level levels[] = {
    {"x86-64", &engine_x86_64},
    {"x86-64-v3", &engine_x86_64_v3},
    {"x86-64-v4", &engine_x86_64_v4},
};

static bool has_all(unsigned bits, unsigned wanted)
{
    return (bits & wanted) == wanted;
}

/* The index in levels of the highest that both the processor and the system support. */
static int processor_level(void)
{
    const unsigned basic_v3 = bit_SSE3 | bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT | bit_AVX | bit_FMA |
                              bit_F16C | bit_MOVBE | bit_OSXSAVE;
    const unsigned structured_v3 = bit_AVX2 | bit_BMI | bit_BMI2;
    const unsigned structured_v4 = bit_AVX512F | bit_AVX512BW | bit_AVX512CD | bit_AVX512DQ | bit_AVX512VL;
    const unsigned ymm_state = 0x06, zmm_state = 0xe6;
    unsigned basic, extended, structured, saved_state, a, b, c, d;

    if (!__get_cpuid(1, &a, &b, &basic, &d) || !has_all(basic, basic_v3) ||
        !__get_cpuid(0x80000001, &a, &b, &extended, &d) || !has_all(extended, bit_LZCNT) ||
        !__get_cpuid_count(7, 0, &a, &structured, &c, &d) || !has_all(structured, structured_v3))
        return 0;

    __asm__ volatile("xgetbv" : "=a"(saved_state), "=d"(d) : "c"(0));
    if (!has_all(saved_state, ymm_state))
        return 0;
    return has_all(structured, structured_v4) && has_all(saved_state, zmm_state) ? 2 : 1;
}

#elif defined(__aarch64__)

extern const struct engine engine_armv8_a;

static const struct level levels[] = {{"armv8-a", &engine_armv8_a}};

static int processor_level(void)
{
    return 0;
}

#else
#error "gradsamp runs on x86-64 and ARM64."
#endif

enum { LEVEL_COUNT = sizeof levels / sizeof *levels };

/* The index of the level that a name stands for, or -1. No name sets no limit. */
static int highest_allowed(const char *name)
{
    int i = LEVEL_COUNT - 1;
    if (name && *name) {
        while (i >= 0 && strcmp(name, levels[i].name) != 0)
            i--;
    }
    return i;
}

const struct engine *choose_engine(char *reason, size_t capacity)
{
    const char *limit = getenv("GRADSAMP_MAX_LEVEL");
    const int allowed = highest_allowed(limit), supported = processor_level();
    if (allowed < 0) {
        snprintf(reason, capacity, "GRADSAMP_MAX_LEVEL is '%.40s'; it must be a level of native/build.sh, such as %s.",
                 limit, levels[0].name);
        return NULL;
    }

    const int best = allowed < supported ? allowed : supported;
    for (int i = best; i >= 0; i--) {
        if (levels[i].engine)
            return levels[i].engine;
    }
    snprintf(reason, capacity, "%s %s, and this libgradsamp was built for higher levels only. Build it with: native/build.sh DIR %s",
             allowed < supported ? "GRADSAMP_MAX_LEVEL is" : "This processor is of level", levels[best].name,
             levels[best].name);
    return NULL;
}
