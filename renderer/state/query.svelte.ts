/**
 * A query keeps the result of a call up to date with its request. Make one while a component starts; it ends
 * with the component.
 */
import { untrack } from 'svelte';
import type { CallName, Progress, Request, Result } from '../../electron/api/contract.ts';
import { call, messageOf } from './client.ts';

export class Query<Name extends CallName> {
  result?: Result<Name> = $state.raw();
  error?: string = $state();
  progress?: Progress = $state.raw();
  isBusy = $state(false);
  private readonly name: Name;
  private wanted?: Request<Name>;
  private running?: AbortController;

  /**
   * By default calls take turns and the last result stays up, so that a slider's latest value is asked next. With
   * `afterMs` a change drops the result, cancels the call, and waits for quiet: that suits slow ones.
   */
  constructor(name: Name, request: () => Request<Name> | undefined, afterMs?: number) {
    this.name = name;
    const text = $derived(JSON.stringify(request() ?? null));
    $effect(() => {
      this.wanted = (JSON.parse(text) as Request<Name> | null) ?? undefined;
      if (!this.wanted || afterMs !== undefined) this.drop();
      if (afterMs === undefined) return void untrack(() => this.ask());
      const timer = setTimeout(() => void this.ask(), afterMs);
      return () => clearTimeout(timer);
    });
    $effect(() => () => this.drop());
  }

  /** Asks again, for something has changed that the request does not show. */
  refresh(): void {
    this.wanted &&= { ...this.wanted };
    void this.ask();
  }

  private drop(): void {
    this.running?.abort();
    this.running = this.result = this.error = this.progress = undefined;
    this.isBusy = false;
  }

  private async ask(): Promise<void> {
    const request = this.wanted;
    if (this.running || !request) return;
    const { signal } = (this.running = new AbortController());
    this.isBusy = true;
    try {
      this.result = await call(this.name, request, {
        signal,
        onProgress: (progress) => (this.progress = progress),
      });
      this.error = undefined;
    } catch (error) {
      if (signal.aborted) return;
      this.result = undefined;
      this.error = messageOf(error);
    }
    this.running = this.progress = undefined;
    this.isBusy = false;
    if (this.wanted !== request) await this.ask();
  }
}
