import { transientModel } from '../../electron/engine/characterize/transient-model.ts';
import { PoolJob } from '../../electron/service/pool-job.ts';
import { Workspace } from '../../electron/service/workspace.ts';
import { homeFolder, Store } from '../../electron/store/store.ts';

/** Gives `work` a design, its characterized model, and worker threads. */
export const withContext = (request, work) =>
  withDesign(request, async (loaded) => work({ ...loaded, model: await transientModel(loaded.context) }));

/** The same without the model, so that nothing is characterized. */
export async function withDesign(request, work) {
  const workspace = new Workspace(new Store(homeFolder()));
  const job = new PoolJob(workspace.store, {});
  try {
    const context = await workspace.designs.context(request, job);
    return await work({ ...context, context, job, workspace });
  } finally {
    await job.end();
    workspace.store.close();
  }
}

/** Runs tasks on this thread, which is quicker for many small ones. */
export const inlineJob = (cache) => ({
  threadCount: 1,
  run: async (task, input) => task.run(input),
  cache,
  report() {},
});
