/** "Watch the circles": shows the states of a small sieve, which an engine has read from the kernels, one at a time. */

import type { Circle, Pair, SieveState } from "../messages.ts";
import { byId, html, svg } from "./elements.ts";
import { startEngine } from "./engines.ts";

/** How long Play shows each state. */
const STEP_MS = 1200;

const lChoice = byId<HTMLSelectElement>("watch-l");
const startBox = byId<HTMLInputElement>("watch-start");
const play = byId("watch-play");

let states: SieveState[] = [];
let shown = 0;
let player: ReturnType<typeof setInterval> | undefined;
let stopEngine = (): void => {};

function primesOf(bucket: Pair[]): number[] {
  return bucket.map(({ p }) => p);
}

function drawSegment({ first, byCircles, bySmallPrimes }: SieveState): HTMLElement[] {
  return byCircles.map((isHit, bit) => {
    const n = `${first + 2 * bit}`;
    if (isHit) return html("li", { class: "hit", "aria-label": `${n}, hit from a circle` }, html("s", {}, n));
    if (bySmallPrimes[bit]) return html("li", { "aria-label": `${n}, has a small factor` }, html("s", {}, n));
    return html("li", { class: "prime", "aria-label": `${n}, prime` }, n);
  });
}

/** A ring with an arc for each bucket, clockwise from the top. */
function drawRing({ order, buckets, current }: Circle): SVGElement {
  const arcs = buckets.map((_, bucket) =>
    svg("circle", {
      r: 16,
      pathLength: order + 1,
      class: bucket === current ? "sieving" : "",
      "stroke-dasharray": `0.85 ${order + 0.15}`,
      transform: `rotate(${360 * bucket / (order + 1) - 90})`,
    })
  );
  return svg("svg", { viewBox: "-20 -20 40 40", "aria-hidden": "true" }, ...arcs, svg("text", { y: 5 }, `${order}`));
}

/** A circle's buckets. `before` and `after` are the same circle one turn earlier and later. */
function drawCircle(circle: Circle, before: Circle | undefined, after: Circle): HTMLElement {
  const { order, buckets, current, broken, beforeEnd } = circle;
  const boxes = buckets.map((pairs, bucket) => {
    const chips = pairs.map(({ p, q }) => {
      const leaves = !primesOf(after.buckets[bucket]).includes(p);
      const hasArrived = before !== undefined && !primesOf(before.buckets[bucket]).includes(p);
      const marks = [leaves ? "leaves" : "", hasArrived ? "arrived" : ""];
      const move = leaves ? ` → ${(bucket + order) % (order + 1)}` : "";
      return html("span", { class: `pair ${marks.join(" ")}` }, `(${p}, ${q})${move}`);
    });
    if (bucket === broken) chips.splice(beforeEnd, 0, html("span", { class: "break", title: "the array's end" }, "‖"));
    const roles = [...bucket === current ? ["current"] : [], ...bucket === broken ? ["broken"] : []];
    return html("li", { "data-roles": roles.join(" ") }, html("small", {}, [bucket, ...roles].join(", ")), ...chips);
  });
  const label = `The circle of order ${order}`;
  return html(
    "div",
    { class: "circle", role: "group", "aria-label": label },
    drawRing(circle),
    html("ol", {}, ...boxes),
  );
}

function show(index: number): void {
  shown = index;
  const state = states[index];
  const { first, circles, after, byCircles } = state;
  const pairs = circles.flatMap(({ buckets }) => buckets.flat()).length;
  const sieving = circles.flatMap(({ buckets, current }) => buckets[current]).length;
  byId("watch-status").textContent =
    `Segment ${index + 1} of ${states.length}: the odd numbers from ${first} to ${first + 2 * byCircles.length - 2}. ` +
    `The current buckets hold ${sieving} of the ${pairs} pairs, and only those are visited.`;
  byId("watch-segment").replaceChildren(...drawSegment(state));
  const before = states[index - 1]?.circles;
  byId("watch-circles").replaceChildren(...circles.map((circle, k) => drawCircle(circle, before?.[k], after[k])));
}

function pause(): void {
  clearInterval(player);
  player = undefined;
  play.textContent = "Play";
}

/** Shows the next segment. After the last comes the first. */
function step(): void {
  if (states.length > 0) show((shown + 1) % states.length);
}

function restart(): void {
  pause();
  stopEngine();
  states = [];
  stopEngine = startEngine("watch", [lChoice.value, startBox.value], (reply) => {
    if ("states" in reply) {
      states = reply.states;
      show(0);
    } else if ("end" in reply) {
      byId("watch-problem").textContent = reply.end.refusal ?? reply.end.failure ?? "";
      byId("watch-state").hidden = states.length === 0;
    }
  });
}

/** The sieve is first run when its section is opened. */
export function offerWatching(): void {
  const section = byId<HTMLDetailsElement>("watch");
  section.ontoggle = () => section.open && states.length === 0 ? restart() : pause();
  lChoice.onchange = restart;
  startBox.onchange = restart;
  byId("watch-step").onclick = () => {
    pause();
    step();
  };
  play.onclick = () => {
    if (player !== undefined) return pause();
    play.textContent = "Pause";
    player = setInterval(step, STEP_MS);
    step();
  };
  addEventListener("keydown", ({ key }) => key === "Escape" && pause());
}
