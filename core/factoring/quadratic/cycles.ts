/** Finds the independent cycles among the relations: one for each edge that a spanning forest leaves out. */

import type { Steps } from "../../wasm/machine.ts";
import type { Handle, Relations } from "./relations.ts";

/** Edge e joins the vertices ends[2e] and ends[2e + 1]. Returns the edges that are left once no end is a leaf. */
function* withoutLeaves(ends: Int32Array, vertices: number): Steps<Int32Array> {
  const degrees = new Int32Array(vertices), edges = new Int32Array(ends.length / 2);
  function open(): void {
    for (let edge = 0; edge < edges.length; edge++) {
      edges[edge] = edge;
      degrees[ends[2 * edge]]++;
      degrees[ends[2 * edge + 1]]++;
    }
  }
  function prune(count: number): number {
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const a = ends[2 * edges[i]], b = ends[2 * edges[i] + 1];
      if (degrees[a] > 1 && degrees[b] > 1) {
        edges[kept++] = edges[i];
      } else {
        degrees[a]--;
        degrees[b]--;
      }
    }
    return kept;
  }
  open();
  let count = edges.length;
  for (let kept; (kept = prune(count)) < count; count = kept) yield 0;
  return edges.subarray(0, count);
}

/** The forest grows a level at a time, from the vertex of 1 first, which keeps the cycles short. */
export function* findCycles(relations: Relations): Steps<Handle[][]> {
  const { handles, ends, vertices } = relations, cycles: Handle[][] = [];
  const edges = yield* withoutLeaves(ends, vertices.size);
  // A vertex's level is 0 until it is reached, by the edge that leads from it towards the root.
  const levels = new Int32Array(vertices.size), ways = new Int32Array(vertices.size);
  function cycleOf(edge: number): Handle[] {
    const cycle = [handles[edge]];
    for (let a = ends[2 * edge], b = ends[2 * edge + 1]; a !== b;) {
      if (levels[a] < levels[b]) [a, b] = [b, a];
      cycle.push(handles[ways[a]]);
      a ^= ends[2 * ways[a]] ^ ends[2 * ways[a] + 1];
    }
    return cycle;
  }
  levels[0] = 1;
  for (let count = edges.length, level = 1, kept = 0; count > 0; count = kept, kept = 0, level++) {
    for (let i = 0; i < count; i++) {
      const edge = edges[i], a = ends[2 * edge], b = ends[2 * edge + 1];
      if (levels[a] > 0 && levels[b] > 0) {
        cycles.push(cycleOf(edge));
      } else if (levels[a] === level || levels[b] === level) {
        const reached = levels[a] > 0 ? b : a;
        levels[reached] = level + 1;
        ways[reached] = edge;
      } else {
        edges[kept++] = edge;
      }
    }
    if (kept === count) levels[ends[2 * edges[0]]] = level + 1;
    yield 0;
  }
  return cycles;
}
