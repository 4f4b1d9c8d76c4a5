cdef extern from "killick/core/cpu.h":
    bint cpu_has_avx2()
    bint cpu_has_avx512()
    bint cpu_has_neon()


def has_avx2():
    return cpu_has_avx2()


def has_avx512():
    return cpu_has_avx512()


def has_neon():
    return cpu_has_neon()
