// A view of the flat circuit; circuit.ts explains the layout.
#pragma once
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <vector>

constexpr int MAX_PINS = 6;
constexpr size_t MAX_NETS = 1 << 28;
// A block of logic values gives each net 256 lanes, one for each input vector.
constexpr int LANES = 256;
constexpr int WORDS_PER_NET = LANES / 32;

inline void require(bool condition, const char* message) {
  if (!condition)
    throw std::invalid_argument(message);
}

template <class T>
struct Span {
  T* data = nullptr;
  size_t size = 0;
  T& operator[](size_t i) const { return data[i]; }
  T* begin() const { return data; }
  T* end() const { return data + size; }
};

struct Circuit {
  int sourceCount;
  Span<int32_t> gateCell, pinStart, pinNet, readerStart, readerGate, endpointNet;

  int gateCount() const { return int(gateCell.size); }
  int netCount() const { return sourceCount + gateCount(); }
  Span<int32_t> inputsOf(int gate) const { return slice(pinNet, pinStart, gate); }
  Span<int32_t> readersOf(int net) const { return slice(readerGate, readerStart, net); }

  // After this, the kernels index without checking.
  void check(const std::vector<int>& cellPinCounts) const {
    require(sourceCount >= 0 && sourceCount + gateCell.size < MAX_NETS, "the number of nets is out of range");
    checkStarts(pinStart, gateCount(), pinNet.size);
    checkStarts(readerStart, netCount(), readerGate.size);
    for (int gate = 0; gate < gateCount(); gate++) {
      require(size_t(gateCell[gate]) < cellPinCounts.size(), "a gate has no cell");
      require(int(inputsOf(gate).size) == cellPinCounts[gateCell[gate]],
              "a gate's pins differ from its cell's");
      for (int net : inputsOf(gate))
        require(net >= 0 && net < sourceCount + gate, "the gates are out of order");
    }
    for (int net = 0; net < netCount(); net++)
      for (int gate : readersOf(net))
        require(gate >= 0 && gate < gateCount() && net < sourceCount + gate, "a reader is out of order");
    for (int net : endpointNet)
      require(net >= 0 && net < netCount(), "an endpoint is on no net");
  }

 private:
  static Span<int32_t> slice(Span<int32_t> items, Span<int32_t> starts, int i) {
    return {items.data + starts[i], size_t(starts[i + 1] - starts[i])};
  }

  static void checkStarts(Span<int32_t> starts, int owners, size_t items) {
    require(starts.size == size_t(owners) + 1 && starts[0] == 0 && size_t(starts[owners]) == items,
            "a start array has the wrong size");
    for (int i = 0; i < owners; i++)
      require(starts[i] <= starts[i + 1], "a start array descends");
  }
};
