/** This module defines what a handler works with: the store, and the libraries and the design that have been loaded. */
import type { CallName, Request, Result } from '../api/contract.ts';
import type { Store } from '../store/store.ts';
import { Designs } from './designs.ts';
import { LibraryCache } from './library-cache.ts';
import type { PoolJob } from './pool-job.ts';

/** What a call has to work with. */
export interface ActiveCall {
  workspace: Workspace;
  job: PoolJob;
}

type Handler<Name extends CallName> = (
  request: Request<Name>,
  call: ActiveCall,
) => Result<Name> | Promise<Result<Name>>;

/** A feature's handlers, one for each of the calls that it declares. */
export type Handlers<Calls> = { [Name in keyof Calls & CallName]: Handler<Name> };

export class Workspace {
  readonly store: Store;
  readonly libraries: LibraryCache;
  readonly designs: Designs;

  constructor(store: Store) {
    this.store = store;
    this.libraries = new LibraryCache(store);
    this.designs = new Designs(store, this.libraries);
  }
}
