// Vector types, and the choice of instruction set at run time.
#pragma once
#include <cstdint>
#include <string>
#include <type_traits>
#include <vector>
#if defined(__x86_64__)
#include <immintrin.h>
#endif

// Each is aligned like its elements, because JavaScript promises no more for a typed array.
typedef float Float2 __attribute__((vector_size(8), aligned(4), may_alias));
typedef float Float4 __attribute__((vector_size(16), aligned(4), may_alias));
typedef float LooseFloat8 __attribute__((vector_size(32), aligned(4), may_alias));
typedef uint64_t Word4 __attribute__((vector_size(32), aligned(4), may_alias));

// These are for our own memory. Clang takes any reference to a vector to be aligned in full.
typedef float Float8 __attribute__((vector_size(32), aligned(32), may_alias));
typedef int32_t Int8 __attribute__((vector_size(32), aligned(32), may_alias));
typedef int8_t Byte32 __attribute__((vector_size(32)));
typedef uint64_t Word2 __attribute__((vector_size(16)));

// Clang's `flatten` goes only one call deep, so all the kernels' code lies between these two.
#if defined(__clang__) && !defined(SETSCOPE_NO_FLATTEN)
#define INLINED __attribute__((always_inline))
#define BEGIN_INLINED _Pragma("clang attribute push(__attribute__((always_inline)), apply_to = function)")
#define END_INLINED _Pragma("clang attribute pop")
#else
#define INLINED
#define BEGIN_INLINED
#define END_INLINED
#endif

BEGIN_INLINED

// Lanes of `a` and then `b`, by number. GCC before 12 has only its own form.
template <int... LANE, class Vector>
Vector shuffled(Vector a, Vector b) {
#if defined(__clang__)
  return __builtin_shufflevector(a, b, LANE...);
#else
  return __builtin_shuffle(a, b, decltype(a < b){LANE...});
#endif
}

inline Float8 select(Int8 mask, Float8 ifSet, Float8 ifClear) { return mask ? ifSet : ifClear; }
inline Float8 absOf(Float8 x) { return Float8(Int8(x) & INT32_MAX); }
// Where either is NaN, these give the second.
inline Float8 minOf(Float8 a, Float8 b) { return a < b ? a : b; }
inline Float8 maxOf(Float8 a, Float8 b) { return a > b ? a : b; }
// GCC builds any other form of this lane by lane.
inline Float8 eightOf(float x) { return x + Float8{}; }

// Eight floats, to be used one by one or all at once.
struct alignas(32) Eight {
  float lanes[8];
  float& operator[](int lane) { return lanes[lane]; }
  float operator[](int lane) const { return lanes[lane]; }
  Float8& operator*() { return *reinterpret_cast<Float8*>(lanes); }
  const Float8& operator*() const { return *reinterpret_cast<const Float8*>(lanes); }
};

END_INLINED

enum class InstructionSet { portable, avx2 };

// The two operations that compilers do not find by themselves. Vectors go by reference, which every ABI
// agrees on.
struct Portable {
  // Within each half, lane i takes lane `from[i]` of that half.
  static void shuffleHalves(const Float8& values, const Int8& from, Float8& result) {
    for (int lane = 0; lane < 8; lane++)
      result[lane] = values[(lane & 4) | (from[lane] & 3)];
  }
  static unsigned bitsOf(const Int8& mask) {
    unsigned bits = 0;
    for (int lane = 0; lane < 8; lane++)
      bits |= unsigned(mask[lane] < 0) << lane;
    return bits;
  }
};

#if defined(__x86_64__)
struct Avx2 {
  __attribute__((target("avx2"))) static void shuffleHalves(const Float8& values, const Int8& from,
                                                            Float8& result) {
    result = _mm256_permutevar_ps(__m256(values), __m256i(from));
  }
  __attribute__((target("avx2"))) static unsigned bitsOf(const Int8& mask) {
    return _mm256_movemask_ps(__m256(mask));
  }
};
using Fastest = Avx2;
#else
using Fastest = Portable;
#endif

// `work` may take the instruction set's tag.
template <class Set, class Work>
INLINED inline void runAs(Work& work) {
  if constexpr (std::is_invocable_v<Work, Set>)
    work(Set{});
  else
    work();
}

#if defined(__x86_64__)
// Everything that `work` calls is inlined here, and so compiled a second time for the wider registers.
template <class Work>
#ifndef SETSCOPE_NO_FLATTEN
__attribute__((flatten))
#endif
__attribute__((target("avx2,fma,bmi,popcnt"))) void
runWithAvx2(Work& work) {
  runAs<Avx2>(work);
}
#endif

template <class Work>
void runWith([[maybe_unused]] InstructionSet set, Work work) {
#if defined(__x86_64__)
  if (set == InstructionSet::avx2)
    return runWithAvx2(work);
#endif
  runAs<Portable>(work);
}

// What this processor can run, best first.
inline std::vector<std::string> instructionSetNames() {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi"))
    return {"avx2", "portable"};
#endif
  return {"portable"};
}
