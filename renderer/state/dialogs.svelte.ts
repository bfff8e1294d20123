/** Which dialog is open. */
import { desktop } from './client.ts';
import { workbench } from './workbench.svelte.ts';

export interface FileQuestion {
  title: string;
  many: boolean;
  answer: (paths: string[]) => void;
}

class Dialogs {
  open?: 'settings' | 'importLibrary' = $state();
  fileQuestion?: FileQuestion = $state.raw();

  /** The system's dialog on the desktop; in a browser our own, which shows the server's files. */
  async chooseFiles(title: string, many: boolean): Promise<string[]> {
    if (desktop) return desktop.chooseFiles(title, many);
    const paths = await new Promise<string[]>((answer) => (this.fileQuestion = { title, many, answer }));
    this.fileQuestion = undefined;
    return paths;
  }

  async openNetlist(): Promise<void> {
    for (const path of await this.chooseFiles('Open a netlist', false)) await workbench.open(path);
  }
}

export const dialogs = new Dialogs();

export const fileName = (path: string): string => path.replace(/.*[\\/]/, '');
