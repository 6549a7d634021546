/**
 * Combines partial relations. Each relation is an edge between its two large primes, and the relations around a cycle
 * have each large prime twice. There is an independent cycle for each edge that a spanning forest leaves out.
 */

import type { Steps } from "../../../foundation/wasm/machine.ts";
import { withRoom } from "./key_index.ts";
import type { Relations } from "./relations.ts";

/**
 * Cycle c has the members from bounds[c] up to bounds[c + 1]. A member is one end of an edge: twice a relation's
 * number, plus 0 or 1. A cycle's members name each of its vertices once, so their primes multiply to the square root of
 * the product of all its large primes.
 */
export interface Cycles {
  members: Int32Array;
  bounds: Int32Array;
}

/**
 * Removes edges that end in a leaf until there are none, and returns the rest. Edge e joins the vertices ends[2e] and
 * ends[2e + 1].
 */
function* withoutLeaves(ends: Int32Array, vertices: number): Steps<Int32Array> {
  const degrees = new Int32Array(vertices);
  const edges = new Int32Array(ends.length / 2);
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
      const a = ends[2 * edges[i]];
      const b = ends[2 * edges[i] + 1];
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
  for (let kept = prune(count); kept < count; kept = prune(count)) {
    count = kept;
    yield 0;
  }
  return edges.subarray(0, count);
}

/** Finds all the independent cycles. The forest grows breadth first from the vertex of 1, which keeps them short. */
export function* findCycles(relations: Relations): Steps<Cycles> {
  const { ends, vertices } = relations;
  const edges = yield* withoutLeaves(ends, vertices.size);
  // A vertex's level is 0 until the forest reaches it. Its way is its own end of the edge that leads towards the root.
  const levels = new Int32Array(vertices.size);
  const ways = new Int32Array(vertices.size);
  const bounds = new Int32Array(relations.cycles + 1);
  let members = new Int32Array(2 * bounds.length);
  let cycles = 0;
  let used = 0;
  function addMember(end: number): void {
    members = withRoom(members, used);
    members[used++] = end;
  }
  function addCycle(edge: number): void {
    addMember(2 * edge);
    for (let a = ends[2 * edge], b = ends[2 * edge + 1]; a !== b;) {
      const isFromA = levels[a] >= levels[b];
      const way = ways[isFromA ? a : b];
      addMember(isFromA ? way ^ 1 : way);
      if (isFromA) a = ends[way ^ 1];
      else b = ends[way ^ 1];
    }
    bounds[++cycles] = used;
  }
  function grow(count: number, level: number): number {
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const edge = edges[i];
      const a = levels[ends[2 * edge]];
      const b = levels[ends[2 * edge + 1]];
      if (a > 0 && b > 0) {
        addCycle(edge);
      } else if (a === level || b === level) {
        const way = a > 0 ? 2 * edge + 1 : 2 * edge;
        levels[ends[way]] = level + 1;
        ways[ends[way]] = way;
      } else {
        edges[kept++] = edge;
      }
    }
    return kept;
  }
  levels[0] = 1;
  for (let count = edges.length, level = 1; count > 0; level++) {
    const kept = grow(count, level);
    // If the forest could not grow, a new tree starts at the first edge that is left.
    if (kept === count) levels[ends[2 * edges[0]]] = level + 1;
    count = kept;
    yield 0;
  }
  return { members: members.subarray(0, used), bounds };
}
