// Evaluates a cell's Boolean function on 256 input vectors at once. It finds all prime implicants of the
// truth table by enumeration, which keeps the result exact when some pins are unknown. It takes at most
// MAX_PINS pins, and knows nothing of delay.
#pragma once
#include <algorithm>

#include "circuit.h"
#include "simd.h"

BEGIN_INLINED

struct Lanes {
  Word4 bits;
  bool any() const {
    const Word2 halves = Word2{bits[0], bits[1]} | Word2{bits[2], bits[3]};
    return (halves[0] | halves[1]) != 0;
  }
  int count() const {
    int ones = 0;
    for (int i = 0; i < 4; i++)
      ones += __builtin_popcountll(bits[i]);
    return ones;
  }
};

// An AND of one or two pins with inversions, as most gates are. It has all that is needed in 12 bytes.
struct PairGate {
  int32_t nets[2] = {};
  // All ones or 0, for the two pins and the output.
  int8_t inversions[3] = {};
  // Negative for any other gate.
  int8_t lastPin = -1;

  Word4 inverted(Word4 value, int place) const { return value ^ Word4(Byte32{} + inversions[place]); }
};

// A cell's function as all the prime implicants of its 0s and of its 1s, which makes it exact under unknowns
// too.
class LogicFunction {
 public:
  int pinCount = 0;

  explicit LogicFunction(const std::vector<int>& truth) {
    while ((size_t(1) << pinCount) < truth.size())
      pinCount++;
    require(pinCount <= MAX_PINS && truth.size() == size_t(1) << pinCount,
            "a truth table has the wrong size");
    const int states = 1 << pinCount;
    auto implies = [&](int care, int ones, int value) {
      for (int state = 0; state < states; state++)
        if ((state & care) == ones && (truth[state] != 0) != value)
          return false;
      return true;
    };
    for (int care = 0; care < states; care++)
      for (int ones = 0; ones < states; ones++) {
        const int value = truth[ones] != 0;
        bool prime = (ones & ~care) == 0 && implies(care, ones, value);
        std::vector<uint8_t> cube;
        for (int pin = 0; prime && pin < pinCount; pin++) {
          if (!(care >> pin & 1))
            continue;
          prime = !implies(care & ~(1 << pin), ones & ~(1 << pin), value);
          cube.push_back(uint8_t(2 * pin + (ones >> pin & 1)));
        }
        if (prime)
          covers[value].push_back(cube);
      }
    shorter = covers[1].size() <= covers[0].size();
    isParity = true;
    for (int state = 0; state < states; state++)
      isParity &= (truth[state] != truth[0]) == __builtin_parity(state);
    isProduct = covers[shorter].size() == 1 && int(covers[shorter][0].size()) == pinCount;
    if (isProduct)
      for (uint8_t literal : covers[shorter][0])
        pinInversions[literal >> 1] = literal & 1 ? 0 : ~uint64_t(0);
    outputInversion = (isProduct ? !shorter : truth[0]) ? ~uint64_t(0) : 0;
  }

  // `literals[2 * pin + value]` has the lanes in which the pin certainly has that value.
  Word4 certainly(int value, const Lanes* literals) const {
    Word4 any = {};
    for (const auto& cube : covers[value]) {
      Word4 all = ~Word4{};
      for (uint8_t literal : cube)
        all &= literals[literal].bits;
      any |= all;
    }
    return any;
  }

  template <class ValueAt>
  Word4 evaluate(ValueAt valueAt) const {
    if (isProduct || isParity) {
      Word4 result = isProduct ? ~Word4{} : Word4{};
      for (int pin = 0; pin < pinCount; pin++)
        result = isProduct ? result & (valueAt(pin) ^ pinInversions[pin]) : result ^ valueAt(pin);
      return result ^ outputInversion;
    }
    Lanes literals[2 * MAX_PINS];
    for (int pin = 0; pin < pinCount; pin++)
      literals[2 * pin].bits = ~(literals[2 * pin + 1].bits = valueAt(pin));
    return shorter ? certainly(1, literals) : ~certainly(0, literals);
  }

  // Whether it is an AND that inverts all of its pins or none. The inversions are all ones or 0.
  bool isPlainProduct(int8_t& onPins, int8_t& onOutput) const {
    onPins = int8_t(pinInversions[0]);
    onOutput = int8_t(outputInversion);
    return isProduct && pinCount > 0 &&
           std::count(pinInversions, pinInversions + pinCount, pinInversions[0]) == pinCount;
  }

  // Of a gate on these nets.
  PairGate asPair(Span<int32_t> nets) const {
    if (!isProduct || pinCount < 1 || pinCount > 2)
      return {};
    const int last = pinCount - 1;
    return {{nets[0], nets[last]},
            {int8_t(pinInversions[0]), int8_t(pinInversions[last]), int8_t(outputInversion)},
            int8_t(last)};
  }

 private:
  std::vector<std::vector<uint8_t>> covers[2];
  int shorter;
  // Most cells are an AND or an XOR with inversions, and need no cover.
  bool isProduct, isParity;
  uint64_t pinInversions[MAX_PINS] = {}, outputInversion;
};

END_INLINED
