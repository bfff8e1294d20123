// Lays out a cell's transistors so that each adds to its nodes' equations by whole vectors. The layout is
// made once for each cell type, and the common sizes get code of their own. Nothing is solved here;
// cell-equations.h does that.
#pragma once
#include <algorithm>

#include "device-table.h"

BEGIN_INLINED

// Rails included.
constexpr int MAX_CELL_NODES = 64;

// Nodes are numbered: the cell's own (its output first), its pins, ground, the supply. Eight nodes make a
// group, which is one vector. Four make a block, whose currents and charges are the two halves of one vector.
struct CellModel {
  struct Transistor {
    const LooseFloat8* table;
    // Here the two rails come after the last group.
    int drain, gate, source;
    float multiplier;
  };
  // For each node of a block, twice over: the terminal that is on it, or 3 for a table's zero.
  struct alignas(32) Routing {
    Int8 from;
  };
  // What differs from node to node of a group.
  struct Roles {
    Eight isOwn, errorWeight;
    // 1 where a node must be near a rail, and where it must have stopped, for the cell to be at rest.
    Eight isDigital, isInner;
  };

  int ownCount, pinCount;
  Span<int32_t> isStageOutput;
  // For each state: every own node's voltage, and the conductance and capacitance that the output shows.
  Span<float> restV, holdMs, outputFf;
  Span<float> pinFf;
  // Those with the source on a rail have a table of one plane. Each list has a routing for every transistor
  // and block.
  std::vector<Transistor> railed, stacked;
  std::vector<Routing> railedRoutings, stackedRoutings;
  std::vector<Roles> roles;
  // Whether a drain or a gate is tied to a rail.
  bool needsRails = false;

  int nodeCount() const { return ownCount + pinCount; }
  int groupCount() const { return (nodeCount() + 7) / 8; }
  int blockCount() const { return (nodeCount() + 3) / 4; }

  void assignRoles() {
    // A node inside a stack holds little charge, so its error counts for less.
    constexpr float STACK_NODE_WEIGHT = 0.4f;
    roles.assign(groupCount(), {});
    for (int node = 0; node < nodeCount(); node++) {
      Roles& group = roles[node / 8];
      const bool isOwn = node < ownCount, isDigital = !isOwn || node == 0 || isStageOutput[node];
      group.isOwn[node % 8] = isOwn;
      group.errorWeight[node % 8] = !isOwn ? 0 : isStageOutput[node] ? 1 : STACK_NODE_WEIGHT;
      group.isDigital[node % 8] = isDigital;
      group.isInner[node % 8] = isOwn && node > 0;
    }
  }

  void add(const Transistor& given) {
    const int nodes[3] = {given.drain, given.gate, given.source};
    auto placeOf = [&](int node) {
      return node < nodeCount() ? node : node - nodeCount() + 8 * groupCount();
    };
    const bool isStacked = given.source < nodeCount();
    needsRails |= std::max(given.drain, given.gate) >= nodeCount();
    // A node takes one terminal at a time, so a transistor with two on one node is entered twice.
    for (int repeat = 0; repeat < 3; repeat++) {
      std::vector<Routing> routings(blockCount(), {Int8{} + 3});
      bool isNeeded = false;
      for (int terminal = 0; terminal < 3; terminal++) {
        const int node = nodes[terminal];
        if (node >= nodeCount() || std::count(nodes, nodes + terminal, node) != repeat)
          continue;
        routings[node / 4].from[node % 4] = routings[node / 4].from[4 + node % 4] = terminal;
        isNeeded = true;
      }
      if (!isNeeded)
        return;
      (isStacked ? stacked : railed)
          .push_back({given.table, placeOf(given.drain), placeOf(given.gate), placeOf(given.source),
                      given.multiplier});
      auto& all = isStacked ? stackedRoutings : railedRoutings;
      all.insert(all.end(), routings.begin(), routings.end());
    }
  }
};

// A cell's size. The common ones are known to the compiler, which then keeps a whole matrix in registers.
template <int OWN, int PINS>
struct FixedShape {
  static constexpr int own = OWN, pins = PINS, nodes = OWN + PINS, groups = (nodes + 7) / 8,
                       blocks = (nodes + 3) / 4;
  static constexpr int MAX_NODES = nodes, MAX_GROUPS = groups;
  static constexpr bool HAS_RAILS = false;
};

struct AnyShape {
  int own, pins, nodes, groups, blocks;
  static constexpr int MAX_NODES = MAX_CELL_NODES, MAX_GROUPS = MAX_CELL_NODES / 8;
  static constexpr bool HAS_RAILS = true;
  explicit AnyShape(const CellModel& cell)
      : own(cell.ownCount),
        pins(cell.pinCount),
        nodes(own + pins),
        groups(cell.groupCount()),
        blocks(cell.blockCount()) {}
};

// Only the fastest instruction set is worth the copies of the code.
template <class Set, class Work>
void withShape(const CellModel& cell, Work work) {
  if constexpr (std::is_same_v<Set, Fastest>) {
    switch (cell.needsRails ? 0 : 8 * cell.ownCount + cell.pinCount) {
      case 8 * 1 + 1:
        return work(FixedShape<1, 1>{});
      case 8 * 2 + 1:
        return work(FixedShape<2, 1>{});
      case 8 * 2 + 2:
        return work(FixedShape<2, 2>{});
      case 8 * 3 + 2:
        return work(FixedShape<3, 2>{});
      case 8 * 5 + 2:
        return work(FixedShape<5, 2>{});
      case 8 * 3 + 3:
        return work(FixedShape<3, 3>{});
      case 8 * 4 + 3:
        return work(FixedShape<4, 3>{});
      case 8 * 4 + 4:
        return work(FixedShape<4, 4>{});
      case 8 * 5 + 4:
        return work(FixedShape<5, 4>{});
    }
  }
  work(AnyShape(cell));
}

END_INLINED
