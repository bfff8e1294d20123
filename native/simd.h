// Vector types, and the choice of instruction set at run time.
#pragma once
#include <cstdint>
#include <string>
#include <vector>

// Each is aligned like its elements, because JavaScript promises no more for a typed array.
typedef float Float4 __attribute__((vector_size(16), aligned(4), may_alias));
typedef float Float8 __attribute__((vector_size(32), aligned(4), may_alias));
typedef int8_t Byte32 __attribute__((vector_size(32)));
typedef uint64_t Word2 __attribute__((vector_size(16)));
typedef uint64_t Word4 __attribute__((vector_size(32), aligned(4), may_alias));

enum class InstructionSet { portable, avx2 };

#if defined(__x86_64__)
// Everything that `work` calls is inlined here, and so compiled a second time for the wider registers.
template <class Work>
__attribute__((target("avx2,fma,bmi,popcnt"), flatten)) void runWithAvx2(Work& work) {
  work();
}
#endif

template <class Work>
void runWith([[maybe_unused]] InstructionSet set, Work work) {
#if defined(__x86_64__)
  if (set == InstructionSet::avx2) return runWithAvx2(work);
#endif
  work();
}

// What this processor can run, best first.
inline std::vector<std::string> instructionSetNames() {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi"))
    return {"avx2", "portable"};
#endif
  return {"portable"};
}
