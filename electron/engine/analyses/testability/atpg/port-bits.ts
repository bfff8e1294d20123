/** This function cuts the frames of a test, each one string of bits, into the bits of each port. */

export function bitsByPort(ports: { width: number }[], frames: string[]): string[][] {
  let end = 0;
  return ports.map(({ width }) => {
    end += width;
    return frames.map((bits) => bits.slice(end - width, end));
  });
}
