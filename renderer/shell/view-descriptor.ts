/** A folder adds a view to the window by exporting one of these as `view` from its `view.ts`. */
import type { Component } from 'svelte';
import type { Project } from '../../electron/api/projects.ts';
import type { Run } from '../state/app-state.svelte.ts';

/** Until a view has what it needs, the window offers to open a netlist or to run it. */
type Content =
  | { needs: 'nothing'; component: Component }
  | { needs: 'project'; component: Component<{ project: Project }> }
  | { needs: 'run'; component: Component<{ project: Project; run: Run }> };

export type ViewDescriptor = Content & {
  /** Other views name it by this, and so does the native menu. */
  id: string;
  label: string;
  /** The shortcut is in Electron's notation. */
  key?: string;
  /** It is an SVG path of strokes, in a box of 20 by 20. */
  icon: string;
  /** The rail and the menu list the lowest first. */
  order: number;
};
