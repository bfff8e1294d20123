/**
 * This class does work over a million rows between frames. Make one while a component starts; it ends with
 * the component.
 */
import type { Steps } from '../widgets/row-steps.ts';

const SLICE_MS = 12;

function advance<T>(steps: Steps<T>): IteratorResult<undefined, T> {
  const untilMs = performance.now() + SLICE_MS;
  let next = steps.next();
  while (!next.done && performance.now() < untilMs) next = steps.next();
  return next;
}

export class Sliced<T> {
  private readonly started: { steps: Steps<T>; first: IteratorResult<undefined, T> };
  private ended?: { steps: Steps<T>; value: T } = $state.raw();

  /** It starts afresh when any state changes that `work` reads before its first yield. */
  constructor(work: () => Steps<T>) {
    this.started = $derived.by(() => {
      const steps = work();
      return { steps, first: advance(steps) };
    });
    $effect(() => {
      const { steps, first } = this.started;
      if (first.done) return;
      const resume = (): void => {
        const next = advance(steps);
        if (next.done) this.ended = { steps, value: next.value };
        else timer = setTimeout(resume);
      };
      let timer = setTimeout(resume);
      return () => clearTimeout(timer);
    });
  }

  /** Undefined while it is pending. */
  get value(): T | undefined {
    const { steps, first } = this.started;
    return first.done ? first.value : this.ended?.steps === steps ? this.ended.value : undefined;
  }
}
