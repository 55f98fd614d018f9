/* The table of one engine's entry points. It is compiled once for each level, with ENGINE set to the table's name. */
#include "engine.h"

#define DECLARE(name, parameters, arguments) int engine_##name parameters;
ENGINE_FUNCTIONS(DECLARE)

#define ENTRY(name, parameters, arguments) .name = engine_##name,
const struct engine ENGINE = {ENGINE_FUNCTIONS(ENTRY)};
