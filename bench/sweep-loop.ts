/** A rival for the generated code: the ENO2 sweep of `rarefied` on a curved grid, as anyone would write it by hand. */
export interface Ordinates {
  /** For each population, a plane of cells with 3 ghosts all round. */
  readonly f: Float64Array;
  readonly vx: Float64Array;
  readonly vy: Float64Array;
  /** The two components of each cell's low face, and 1 over its volume. */
  readonly faceX: Float64Array;
  readonly faceY: Float64Array;
  readonly thinness: Float64Array;
  readonly first: number;
  readonly columns: number;
  readonly rows: number;
  readonly pitch: number;
  readonly plane: number;
}

const smaller = (a: number, b: number): number => (Math.abs(a) <= Math.abs(b) ? a : b);
const minmod = (a: number, b: number): number => (a * b > 0 ? smaller(a, b) : 0);

/** Moves every population along the rows for the time h. */
export function sweepRows(
  { f, vx, vy, faceX, faceY, thinness, first, columns, rows, pitch, plane }: Ordinates,
  h: number,
): void {
  const [flux, speeds] = [new Float64Array(columns + 1), new Float64Array(columns + 1)];
  for (let q = 0; q < vx.length; q++) {
    for (let row = first; row < first + rows * pitch; row += pitch) {
      const start = q * plane + row;
      for (let i = 0; i <= columns; i++) {
        const speed = vx[q] * faceX[row + i] + vy[q] * faceY[row + i];
        const step = speed > 0 ? 1 : -1;
        const cell = start + (speed > 0 ? i - 1 : i);
        const far = f[cell - step] - f[cell - 2 * step];
        const behind = f[cell] - f[cell - step];
        const ahead = f[cell + step] - f[cell];
        const beyond = f[cell + 2 * step] - f[cell + step];
        const slope = minmod(
          behind + 0.5 * smaller(behind - far, ahead - behind),
          ahead - 0.5 * smaller(ahead - behind, beyond - ahead),
        );
        const courant = h * Math.abs(speed) * Math.max(thinness[row + i - 1], thinness[row + i]);
        flux[i] = speed * (f[cell] + 0.5 * (1 - courant) * slope);
        speeds[i] = speed;
      }
      for (let i = 0; i < columns; i++) {
        const share = h * thinness[row + i];
        const spread = speeds[i + 1] - speeds[i];
        f[start + i] += (share * (f[start + i] * spread - flux[i + 1] + flux[i])) / (1 - share * spread);
      }
    }
  }
}
