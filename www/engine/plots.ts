// What only the page's views need; no part of the result document.

export type Point = [number, number];

export interface Plots {
  /** For each output, its distribution function by the GUF and by convolution, over the histogram's range. */
  curves: { guf: Point[]; convolution: Point[] }[];
  /** For each output, [trials, mean, standard deviation] as the run went on. */
  convergence: [number, number, number][][];
  pair: { outputs: Point; sample: Point[]; factors: Point | null; strips: Point[][]; area: number } | null;
}
