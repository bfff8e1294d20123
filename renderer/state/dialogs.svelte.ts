/** This state says which dialog is open. */
import { desktop } from './client.ts';

export interface FileQuestion {
  title: string;
  many: boolean;
  answer: (paths: string[]) => void;
}

/** A confirmation, or with `name` a request for one. The dialog stays open, with the cause, if `act` fails. */
export interface Question {
  title: string;
  action: string;
  text?: string;
  name?: string;
  act: (name: string) => Promise<unknown>;
}

class Dialogs {
  open?: 'settings' | 'inputs' | 'importLibrary' | 'shortcuts' = $state();
  question?: Question = $state.raw();
  fileQuestion?: FileQuestion = $state.raw();

  get isAnyOpen(): boolean {
    return (this.open ?? this.question ?? this.fileQuestion) !== undefined;
  }

  /** The system's dialog on the desktop; in a browser our own, which shows the server's files. */
  async chooseFiles(title: string, many: boolean): Promise<string[]> {
    if (desktop) return desktop.chooseFiles(title, many);
    const paths = await new Promise<string[]>((answer) => (this.fileQuestion = { title, many, answer }));
    this.fileQuestion = undefined;
    return paths;
  }
}

export const dialogs = new Dialogs();
