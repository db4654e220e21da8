/* The assertions in what probe.awk writes. A name with the prefix "released" is as a release had
 * it, and the one without is as it is now. */
#ifndef SFX_TESTS_RELEASED_PROBE_H
#define SFX_TESTS_RELEASED_PROBE_H

#include <stddef.h>

#define DECLARED(function) _Static_assert(sizeof(&(function)) > 0, #function)

#define TYPE_DECLARED(type) _Static_assert(sizeof(type *) > 0, #type)

#define SAME_VALUE(name) _Static_assert((name) == (RELEASED_##name), #name " has another value")

#define SAME_SIZE(type)                                                                            \
    _Static_assert(sizeof(type) == sizeof(struct released_##type), #type " has another size")

#define TYPE_OF(type, member) __typeof__(((type *)0)->member)

/* The same type implies the same size. `place` counts the members, and the test compares it. */
#define SAME_MEMBER(type, member, place)                                                           \
    _Static_assert(offsetof(type, member) == offsetof(struct released_##type, member) &&           \
                       __builtin_types_compatible_p(TYPE_OF(type, member) *,                       \
                                                    TYPE_OF(struct released_##type, member) *),    \
                   #type "." #member " has another offset or type")

#endif
