/** These handlers manage projects. A project has its own copy of its files, so it outlives them. */
import { basename, resolve } from 'node:path';
import type { AnalyzeResult } from '../api/analysis.ts';
import type { Request, Result } from '../api/contract.ts';
import type { Choices, Project, PROJECT_CALLS } from '../api/projects.ts';
import { InputError, quoted, sha256 } from '../engine/base/index.ts';
import { isBuiltIn } from '../engine/formats/built-in-libraries.ts';
import { flowPaths, withPaths } from '../engine/formats/flow-paths.ts';
import { readTextFile, textOf } from '../engine/formats/text-file.ts';
import { bundleKey } from '../store/bundle.ts';
import { fileNameOf, isExported, readProjectFile, writeProjectFile } from '../store/exchange.ts';
import type { StoredProject } from '../store/projects.ts';
import { StoreError } from '../store/store-error.ts';
import { adoptProject, freeName, MAX_STEM_LENGTH } from './imports.ts';
import { gatherFiles } from './project-files.ts';
import type { ActiveCall, Handlers, Workspace } from './workspace.ts';

/** The project's files as they now are. */
const filesNow = ({ store }: Workspace, project: StoredProject): ReturnType<typeof gatherFiles> =>
  gatherFiles(project, () => store.projects.sourceText(project.source));

function fileState(workspace: Workspace, project: StoredProject): Project['file'] {
  try {
    const { text, isWhole } = filesNow(workspace, project);
    return sha256(text) !== project.source
      ? 'changed'
      : !isWhole
        ? 'missing'
        : project.isLinked
          ? 'same'
          : 'unlinked';
  } catch (error) {
    if (error instanceof InputError) return 'changed';
    throw error;
  }
}

function describe(workspace: Workspace, id: number): Project {
  const { projects } = workspace.store;
  const project = projects.get(id);
  const { name, netlist, source, choices } = project;
  return {
    id,
    name,
    netlist,
    source,
    file: fileState(workspace, project),
    choices,
    runs: projects.runsOf(id),
    views: projects.viewsOf(id),
  };
}

/** A name that the user typed must be free; one of ours gets a number if it is not. */
function nameFor({ store }: Workspace, typed: string | undefined, suggested: string): string {
  const taken = new Set(store.projects.list().map(({ name }) => name));
  if (typed !== undefined && taken.has(typed))
    throw new InputError(`there is a project ${quoted(typed)} already`);
  return typed ?? freeName(suggested, (name) => taken.has(name));
}

export function openProject(
  { project }: Request<'openProject'>,
  { workspace }: ActiveCall,
): Result<'openProject'> {
  const described = describe(workspace, project);
  try {
    workspace.store.projects.update(project, { openedAt: new Date().toISOString() });
  } catch (error) {
    // The time only orders the list, and is no reason to withhold what is stored.
    if (!(error instanceof StoreError) || !['readOnly', 'full'].includes(error.failure.kind)) throw error;
  }
  return described;
}

export function updateProject(
  { project: id, name, choices, reload }: Request<'updateProject'>,
  { workspace }: ActiveCall,
): Result<'updateProject'> {
  const { projects } = workspace.store;
  workspace.store.atomically(() => {
    const project = projects.get(id);
    if (reload || (choices && flowPaths(choices).join() !== flowPaths(project.choices).join())) {
      const { text } = filesNow(workspace, { ...project, choices: choices ?? project.choices });
      projects.update(id, { source: projects.saveSource(text) });
    }
    if (name !== undefined && name !== project.name)
      projects.update(id, { name: nameFor(workspace, name, name) });
    if (choices) projects.update(id, { choices });
  });
  return describe(workspace, id);
}

/** The export has every version of the netlist that a run used, and every imported library. */
function exportOf(workspace: Workspace, id: number): Result<'exportProject'> {
  const { projects } = workspace.store;
  const project = projects.get(id);
  const runs = projects
    .runsOf(id)
    .map((run) => projects.getRun(run.id))
    .reverse();
  const sources = [...new Set([project, ...runs].map(({ source }) => source))];
  const used = new Set([project.choices.library, ...runs.map(({ result }) => result.library)]);
  const paths = [project.netlist, ...[project, ...runs].flatMap(({ choices }) => flowPaths(choices))];
  const portable = (choices: Choices): Choices =>
    withPaths(choices, (path) => bundleKey(project.netlist, path));
  const withoutFolder = (result: AnalyzeResult): AnalyzeResult => ({
    ...result,
    warnings: result.warnings.map((warning) =>
      paths.reduce((text, path) => text.split(path).join(basename(path)), warning),
    ),
  });
  const text = writeProjectFile({
    name: project.name,
    fileName: basename(project.netlist),
    source: 0,
    // Elsewhere, another library might be the first that fits.
    choices: {
      ...portable(project.choices),
      library: project.choices.library ?? runs.at(-1)?.result.library,
    },
    netlists: sources.map((source) => projects.sourceText(source)),
    runs: runs.map((run) => ({
      ...run,
      source: sources.indexOf(run.source),
      choices: portable(run.choices),
      result: withoutFolder(run.result),
    })),
    views: projects.viewsOf(id),
    libraries: [...used].flatMap((name) =>
      name === undefined || isBuiltIn(name) ? [] : (workspace.libraries.sourceOf(name) ?? []),
    ),
  });
  return { fileName: fileNameOf(project.name, 'setscope'), text };
}

export const PROJECT_HANDLERS: Handlers<typeof PROJECT_CALLS> = {
  openProject,
  updateProject,

  listProjects(_, { workspace }) {
    const { store } = workspace;
    const projects = store.reading(() =>
      store.projects.list().map(({ id, name, netlist, openedAt }) => {
        const runs = store.projects.runsOf(id);
        return { id, name, netlist, openedAt, runCount: runs.length, fit: runs.at(0)?.fit };
      }),
    );
    return { projects };
  },

  /** A netlist that has a project opens that one. One that does not parse still gets a project, and can be mended. */
  openFile({ file, base64, name }, call) {
    const { workspace } = call;
    const { projects } = workspace.store;
    const isLinked = base64 === undefined;
    const text = isLinked ? readTextFile(file) : textOf(Buffer.from(base64, 'base64'), file);
    const netlist = isLinked ? resolve(file) : basename(file);
    const stem = basename(file)
      .replace(/(?<=.)\..*/, '')
      .replace(/\p{Cc}/gu, '?')
      .slice(0, MAX_STEM_LENGTH);
    const exported = isExported(text, file) ? readProjectFile(text, file) : undefined;
    const source = sha256(text);
    const knownId = (): number | undefined =>
      exported || name !== undefined
        ? undefined
        : projects.list().find((each) => each.netlist === netlist && (isLinked || each.source === source))
            ?.id;
    const add = (): number => {
      if (exported)
        return adoptProject(workspace, { ...exported, name: nameFor(workspace, name, exported.name) });
      return projects.add({
        name: nameFor(workspace, name, stem),
        netlist,
        isLinked,
        source: projects.saveSource(gatherFiles({ netlist, choices: {} }, () => text).text),
        choices: {},
        openedAt: new Date().toISOString(),
      });
    };
    const known = knownId();
    if (known !== undefined) return openProject({ project: known }, call);
    // Another program may have made it by the time that we have the lock.
    return workspace.store.atomically(() => describe(workspace, knownId() ?? add()));
  },

  showProject: ({ project }, { workspace }) => describe(workspace, project),

  duplicateProject({ project, name }, { workspace }) {
    const { projects } = workspace.store;
    return workspace.store.atomically(() => {
      const original = projects.get(project);
      const id = projects.add({
        ...original,
        name: nameFor(workspace, name, original.name),
        openedAt: new Date().toISOString(),
      });
      for (const run of projects.runsOf(project).toReversed()) projects.addRun(id, projects.getRun(run.id));
      for (const view of projects.viewsOf(project)) projects.saveView(id, view);
      return describe(workspace, id);
    });
  },

  deleteProject({ project }, { workspace }) {
    workspace.store.projects.remove('projects', project);
    return {};
  },

  exportProject: ({ project }, { workspace }) => workspace.store.reading(() => exportOf(workspace, project)),

  saveView({ project, view }, { workspace }) {
    const { store } = workspace;
    store.atomically(() => store.projects.saveView(store.projects.get(project).id, view));
    return describe(workspace, project);
  },

  deleteView({ project, name }, { workspace }) {
    workspace.store.projects.removeView(project, name);
    return describe(workspace, project);
  },
};
