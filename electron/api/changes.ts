/** These schemas say what hardening does to a netlist. Names are those of the netlist with its generic gates mapped. */
import { z } from 'zod';

/** A flip-flop that ignores pulses narrower than `widthPs`, and needs its data `delayPs` earlier. */
export const filter = z.object({ widthPs: z.int().min(1).max(99_999), delayPs: z.int().min(0).max(99_999) });

const named = { name: z.string(), from: z.string(), to: z.string() };

export const change = z.discriminatedUnion('kind', [
  /** `pins` has, for each input that is rewired, the pin whose net it takes. */
  z.object({ kind: z.literal('gate'), ...named, pins: z.record(z.string(), z.string()).optional() }),
  z.object({ kind: z.literal('filter'), name: z.string(), ...filter.shape }),
  z.object({ kind: z.literal('register'), ...named, isTripled: z.boolean() }),
]);

export type Filter = z.infer<typeof filter>;
export type Change = z.infer<typeof change>;
