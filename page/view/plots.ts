/** Draws a plot. */

import type { Plot, Series } from "../messages.ts";
import { html, svg } from "./elements.ts";

/** The size of a plot, and the edges of the area within its labels. */
const [WIDTH, HEIGHT] = [380, 220];
const [LEFT, RIGHT, TOP, BOTTOM] = [60, WIDTH - 28, 10, HEIGHT - 24];

/** About six round values, which span `low` to `high`. */
function ticksOver(low: number, high: number, leastStep: number): number[] {
  const fifth = Math.max(leastStep, (high - low) / 5);
  const unit = 10 ** Math.floor(Math.log10(fifth));
  const step = unit * [1, 2, 5, 10].find((factor) => factor * unit >= fifth)!;
  const first = Math.floor(low / step);
  const length = Math.max(1, Math.ceil(high / step) - first) + 1;
  return Array.from({ length }, (_, at) => Number(((first + at) * step).toPrecision(2)));
}

function describeTick(tick: number, isShare?: boolean): string {
  const value = Number((isShare ? 100 * tick : tick).toPrecision(2));
  const isShort = value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e6);
  return (isShort ? `${value}` : value.toExponential().replace("+", "")).replace(/^-/, "−") + (isShare ? "%" : "");
}

function label(x: number, y: number, anchor: string, text: string): SVGElement {
  return svg("text", { x, y, "text-anchor": anchor }, text);
}

/** The shapes of a series, whose points are in the picture's own units. */
function shapesOf({ kind, points }: Series): SVGElement[] {
  if (kind === "dots") return points.map(([cx, cy]) => svg("circle", { cx, cy, r: 3 }));
  if (kind !== "bars") return [svg(kind === "band" ? "polygon" : "polyline", { points: points.join(" ") })];
  const width = 0.8 * (RIGHT - LEFT) / points.length;
  return points.map(([x, y]) => svg("rect", { x: x - width / 2, y, width, height: BOTTOM - y }));
}

export function plotElement({ title, caption, series, marks, isShare }: Plot): HTMLElement {
  const heights = series.flatMap(({ points }) => points.map(([, y]) => y));
  const ticks = ticksOver(Math.min(0, ...heights), Math.max(...heights), isShare ? Number.MIN_VALUE : 1);
  const [low, high] = [ticks[0], ticks.at(-1)!];
  const across = (x: number): number => LEFT + x * (RIGHT - LEFT);
  const up = (y: number): number => BOTTOM - (y - low) / (high - low) * (BOTTOM - TOP);
  const grid = ticks.flatMap((tick) => [
    svg("line", { class: tick === 0 ? "axis" : "grid", x1: LEFT, x2: RIGHT, y1: up(tick), y2: up(tick) }),
    label(LEFT - 6, up(tick) + 4, "end", describeTick(tick, isShare)),
  ]);
  const foot = marks.flatMap(([x, text]) => [
    svg("line", { class: "grid", x1: across(x), x2: across(x), y1: TOP, y2: BOTTOM + 4 }),
    label(across(x), HEIGHT - 6, "middle", text),
  ]);
  const classOf = ({ kind, name }: Series, place: number): string => name ? `${kind} colour${place}` : kind;
  const shapes = series.map((one, place) => {
    const points: Series["points"] = one.points.map(([x, y]) => [across(x), up(y)]);
    return svg("g", { class: classOf(one, place) }, ...shapesOf({ ...one, points }));
  });
  const legend = series.flatMap((one, place) =>
    one.name ? [html("b", { class: classOf(one, place) }, one.name), " "] : []
  );
  const attributes = { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": title };
  return html(
    "figure",
    {},
    html("h3", {}, title),
    svg("svg", attributes, ...foot, ...grid, ...shapes),
    html("figcaption", {}, ...legend, caption),
  );
}
