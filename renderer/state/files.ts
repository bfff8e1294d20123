/** This module saves files from the window, and reads those that are dropped on it. */
import type { Request } from '../../electron/api/contract.ts';
import { desktop } from './client.ts';

const PNG_SCALE = 2;

export const fileName = (path: string): string => path.replace(/.*[\\/]/, '');

/** Through the system's dialog on the desktop, and as a download in a browser. */
export async function save(name: string, content: string | Blob): Promise<void> {
  const blob = new Blob([content]);
  if (desktop) return desktop.saveFile(name, new Uint8Array(await blob.arrayBuffer()));
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export async function pngOf(svg: string): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_SCALE * image.width, PNG_SCALE * image.height);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

export async function droppedFile(file: File): Promise<Request<'openFile'>> {
  const path = desktop?.pathOf(file);
  if (path) return { file: path };
  const url = await new Promise<string>((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = (): void => resolve(reader.result as string);
    reader.onerror = (): void => reject(new Error(`${file.name} cannot be read; drop a file, not a folder`));
    reader.readAsDataURL(file);
  });
  return { file: file.name, base64: url.slice(url.indexOf(',') + 1) };
}
