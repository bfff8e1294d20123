/**
 * This class runs the service as a plain Node child, so that a long analysis or a native crash cannot take
 * the window down.
 */
import { type ChildProcess, fork } from 'node:child_process';
import type { FromService, ToService } from '../api/contract.ts';

export class ServiceProcess {
  private readonly script: string;
  private readonly onReply: (reply: FromService) => void;
  private readonly unanswered = new Set<number>();
  private child?: ChildProcess;

  constructor(script: string, onReply: (reply: FromService) => void) {
    this.script = script;
    this.onReply = onReply;
  }

  /** Starts the service if it is not running, which is also how it comes back after a crash. */
  send(message: ToService): void {
    if ('call' in message) this.unanswered.add(message.id);
    (this.child ??= this.start()).send(message);
  }

  stop(): void {
    this.child?.kill();
  }

  private start(): ChildProcess {
    const child = fork(this.script, [], {
      execPath: process.env.SETSCOPE_NODE || process.execPath,
      execArgv: [],
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
    });
    const lost = (cause: string): void => {
      if (this.child !== child) return;
      this.child = undefined;
      child.kill();
      const message = `The analysis service stopped (${cause}). Nothing stored is lost; the next run starts it again.`;
      for (const id of this.unanswered) this.onReply({ id, failure: { kind: 'fault', message } });
      this.unanswered.clear();
    };
    child.on('message', (reply: FromService) => {
      if ('result' in reply || 'failure' in reply) this.unanswered.delete(reply.id);
      this.onReply(reply);
    });
    child.on('error', (error) => lost(error.message));
    child.on('exit', (status, signal) => lost(signal ?? `status ${status ?? 0}`));
    return child;
  }
}
