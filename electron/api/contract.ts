/** Every call that the service answers, and the messages that carry calls between processes. */
import { z } from 'zod';
import * as analysis from './analysis.ts';
import * as inspection from './inspection.ts';
import * as libraries from './libraries.ts';

const nothing = z.object({});

const examplesResult = z.object({
  examples: z.array(z.object({ title: z.string(), about: z.string(), netlist: z.string() })),
});

/** For the file chooser in a browser, which cannot see the server's disk. */
const folderResult = z.object({
  path: z.string(),
  parent: z.string(),
  entries: z.array(z.object({ name: z.string(), path: z.string(), isFolder: z.boolean() })),
});

export const CALLS = {
  info: { request: analysis.designRequest, result: analysis.infoResult },
  analyze: { request: analysis.analyzeRequest, result: analysis.analyzeResult },
  strike: { request: analysis.strikeRequest, result: analysis.strikeResult },
  inspectGate: { request: inspection.gateRequest, result: inspection.gateResult },
  waveforms: { request: inspection.waveformsRequest, result: inspection.waveformsResult },
  listLibraries: { request: nothing, result: libraries.listResult },
  importLibrary: { request: libraries.importRequest, result: libraries.importResult },
  showLibrary: { request: libraries.showRequest, result: libraries.showResult },
  removeLibrary: { request: libraries.libraryRequest, result: libraries.libraryRequest },
  characterize: { request: libraries.characterizeRequest, result: libraries.characterizeResult },
  listExamples: { request: nothing, result: examplesResult },
  listFolder: { request: z.object({ path: z.string().optional() }), result: folderResult },
};

export type CallName = keyof typeof CALLS;
export type Request<Name extends CallName> = z.infer<(typeof CALLS)[Name]['request']>;
export type Result<Name extends CallName> = z.infer<(typeof CALLS)[Name]['result']>;

export interface Progress {
  stage: string;
  /** From 0 to 1, within the stage. */
  fraction: number;
  /** The running estimate and its relative half-width, once there are any. */
  fit?: number;
  precision?: number;
}

export interface Failure {
  /** `input` is the user's to mend; `fault` is ours. */
  kind: 'input' | 'cancelled' | 'fault';
  message: string;
  /** The part of the request that is at fault, such as `['settings', 'clockPs']`. */
  key?: (string | number)[];
}

/** A call gets any number of progress replies, and then one result or failure. */
export type Reply = { progress: Progress } | { result: unknown } | { failure: Failure };

export type ToService = { id: number } & ({ call: string; request: unknown } | { cancel: true });
export type FromService = { id: number } & Reply;

/** What the desktop app's preload script gives the window. */
export interface DesktopBridge {
  send(message: ToService): void;
  onReply(listener: (message: FromService) => void): void;
  onMenu(listener: (command: MenuCommand) => void): void;
  chooseFiles(title: string, many: boolean): Promise<string[]>;
}

export type MenuCommand = 'open' | 'importLibrary' | 'run' | 'cancel';
