/** This state holds the view that is showing, the one long job that may run, and the last failure. */
import type { CallName, Failure, Progress, Request, Result } from '../../electron/api/contract.ts';
import { call, failureOf } from './client.ts';

class Activity {
  /** The id of the view that is showing. */
  view = $state('projects');
  failure?: Failure = $state.raw();
  job?: { name: CallName; progress: Progress; cancel: () => void } = $state.raw();

  /** Shows what goes wrong in `work`, unless the user cancelled it. */
  async reporting(work: () => Promise<unknown>): Promise<void> {
    this.failure = undefined;
    try {
      await work();
    } catch (error) {
      const failure = failureOf(error);
      if (failure.kind !== 'cancelled') this.failure = failure;
    }
  }

  /** A call that the status bar follows and can cancel. */
  async runJob<Name extends CallName>(
    name: Name,
    request: Request<Name>,
    stage: string,
    listen?: (progress: Progress) => void,
  ): Promise<Result<Name>> {
    const controller = new AbortController();
    const cancel = (): void => controller.abort();
    const onProgress = (progress: Progress): void => {
      this.job = { name, progress, cancel };
      listen?.(progress);
    };
    onProgress({ stage, fraction: 0 });
    try {
      return await call(name, request, { signal: controller.signal, onProgress });
    } finally {
      if (this.job?.cancel === cancel) this.job = undefined;
    }
  }
}

export const activity = new Activity();
