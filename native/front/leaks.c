/* The runtime keeps pointers to its few lasting blocks in its own heap, where LeakSanitizer does not look.
 * Left alone they would be reported as leaks, and fail a host that is built with -fsanitize=address.
 * The linker sends the library's own calls of malloc here, and no one else's. */
#include <stddef.h>

void *__real_malloc(size_t size);
void __lsan_ignore_object(const void *block) __attribute__((weak));

void *__wrap_malloc(size_t size)
{
    void *block = __real_malloc(size);
    if (block && __lsan_ignore_object)
        __lsan_ignore_object(block);
    return block;
}
