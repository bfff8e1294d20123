import { transientModel } from '../../electron/engine/characterize/transient-model.ts';
import { Job } from '../../electron/service/pool-job.ts';
import { Workspace } from '../../electron/service/workspace.ts';
import { homeFolder, Store } from '../../electron/store/store.ts';

/** Gives `work` a design, its characterized model, and worker threads. */
export const withSubject = (request, work) =>
  withDesign(request, async (loaded) => work({ ...loaded, model: await transientModel(loaded.subject) }));

/** The same without the model, so that nothing is characterized. */
export async function withDesign(request, work) {
  const workspace = new Workspace(new Store(homeFolder()));
  const job = new Job(workspace.store, {});
  try {
    const subject = await workspace.designs.subject(request, job);
    return await work({ ...subject, subject, job, workspace });
  } finally {
    await job.end();
    workspace.store.close();
  }
}

/** Runs tasks on this thread, which is quicker for many small ones. */
export const inlineWorkshop = (cache) => ({
  threadCount: 1,
  run: async (task, input) => task.run(input),
  cache,
  report() {},
});
