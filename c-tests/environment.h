/* The floating-point settings of a host, on any processor. Define _GNU_SOURCE first. */
#ifndef ENVIRONMENT_H
#define ENVIRONMENT_H

#include <fenv.h>
#if defined __x86_64__ || defined __i386__
#include <xmmintrin.h>
#endif

enum { FLAGS = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW };

typedef struct {
    int traps, flush, rounding;
} settings;

static const settings USUAL = {0, 0, FE_TONEAREST};

/* The control word, without any flags. */
static unsigned long control_word(void) {
#if defined __x86_64__ || defined __i386__
    return _mm_getcsr() & 0xffc0;
#elif defined __aarch64__
    return __builtin_aarch64_get_fpcr();
#else
    return fegetexcept() | fegetround();
#endif
}

/* Also clears the flags. Where the processor has no traps, as most ARM ones do not, the flags still tell. */
static void adopt(settings wanted) {
    fesetenv(FE_DFL_ENV);
    fesetround(wanted.rounding);
    if (wanted.traps) feenableexcept(FLAGS);
#if defined __x86_64__ || defined __i386__
    if (wanted.flush) _mm_setcsr(_mm_getcsr() | 0x8040);
#elif defined __aarch64__
    if (wanted.flush) __builtin_aarch64_set_fpcr(__builtin_aarch64_get_fpcr() | 1 << 24);
#endif
}

#endif
