/** Plots a survey of an interval: the density of its primes beside 1 / ln x, and how often each gap occurs. */

import type { Survey } from "../messages.ts";
import { byId, grouped, html, svg } from "./elements.ts";

const section = byId("plots");

/** The size of a plot, and the edges of the area within its labels. */
const [WIDTH, HEIGHT] = [380, 220];
const [LEFT, RIGHT, TOP, BOTTOM] = [52, WIDTH - 8, 10, HEIGHT - 24];
const MOST_BARS = 60;

/** Where a share of the area's width or height lies. */
const across = (share: number): number => LEFT + share * (RIGHT - LEFT);
const up = (share: number): number => BOTTOM - Math.min(1, share) * (BOTTOM - TOP);

/** Up to six round values, from 0 to at least `top`. */
function ticksTo(top: number): number[] {
  const unit = 10 ** Math.floor(Math.log10(top / 5));
  const step = unit * [1, 2, 5, 10].find((factor) => 5 * factor * unit >= top)!;
  return Array.from({ length: Math.ceil(top / step) + 1 }, (_, at) => Number((at * step).toPrecision(2)));
}

function label(x: number, y: number, anchor: string, text: string): SVGElement {
  return svg("text", { x, y, "text-anchor": anchor }, text);
}

/** A plot whose `ticks` are shares, and whose `marks` lie along its foot. */
function figureOf(
  { title, caption, ticks, marks }: { title: string; caption: string; ticks: number[]; marks: SVGElement[] },
  shapes: SVGElement[],
): HTMLElement {
  const grid = ticks.flatMap((tick) => {
    const y = up(tick / ticks.at(-1)!);
    const percent = `${Number((100 * tick).toPrecision(2))}%`;
    return [svg("line", { class: "grid", x1: LEFT, x2: RIGHT, y1: y, y2: y }), label(LEFT - 6, y + 4, "end", percent)];
  });
  const picture = svg(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": caption },
    ...grid,
    ...marks,
    ...shapes,
  );
  return html("figure", {}, html("h2", {}, title), picture, html("figcaption", {}, caption));
}

function densityPlot({ ends, densities, expected, primes, isWhole }: Survey): HTMLElement {
  // Near 0 the density soars, and must not flatten the rest.
  const later = densities.filter(({ position }) => isWhole || position > 0.01).map(({ density }) => density);
  const ticks = ticksTo(1.05 * Math.max(expected[expected.length >> 3], ...later));
  const top = ticks.at(-1)!;
  const points = expected.flatMap((value, at) =>
    value > top ? [] : `${across(at / (expected.length - 1))},${up(value / top)}`
  );
  const dots = densities.filter(({ density }) => density <= top).map(({ position, density }) =>
    svg("circle", { class: "found", cx: across(position), cy: up(density / top), r: 3 })
  );
  const source = isWhole ? `all ${grouped(primes)} primes` : `even samples, with ${grouped(primes)} primes`;
  return figureOf({
    title: "Density of the primes",
    caption: `Dots: the share of numbers that are prime, from ${source}. Line: 1 / ln x.`,
    ticks,
    marks: [label(LEFT, HEIGHT - 6, "start", ends[0]), label(RIGHT, HEIGHT - 6, "end", ends[1])],
  }, [svg("polyline", { class: "expected", points: points.join(" ") }), ...dots]);
}

function gapPlot({ gaps, isWhole }: Survey): HTMLElement {
  const [largest] = gaps.at(-1)!;
  const total = gaps.reduce((sum, [, count]) => sum + count, 0);
  // Multiples of 6 are the commonest gaps, so a bar that stands for several has as many of them as any other.
  const span = largest <= 2 * MOST_BARS ? 2 : 6 * Math.ceil(largest / 6 / MOST_BARS);
  const shares = Array<number>(Math.ceil(largest / span)).fill(0);
  for (const [gap, count] of gaps) shares[Math.ceil(gap / span) - 1] += count / total;
  const ticks = ticksTo(Math.max(...shares));
  const width = (RIGHT - LEFT) / shares.length;
  const bars = shares.map((share, at) => {
    const y = up(share / ticks.at(-1)!);
    return svg("rect", { class: "found", x: LEFT + (at + 0.1) * width, y, width: 0.8 * width, height: BOTTOM - y });
  });
  const stride = Math.ceil(shares.length / 6);
  const marks = shares.flatMap((_, at) =>
    at % stride > 0 ? [] : label(LEFT + (at + 0.5) * width, HEIGHT - 6, "middle", `${(at + 1) * span}`)
  );
  const mean = gaps.reduce((sum, [gap, count]) => sum + gap * count, 0) / total;
  const caption = `The share of gaps of each size${span > 2 ? `, in steps of ${span}` : ""}. ` +
    `${isWhole ? "The" : "In the samples, the"} mean is ${mean.toFixed(1)}, and the largest ${grouped(largest)}.`;
  return figureOf({ title: "Gaps between them", caption, ticks, marks }, bars);
}

export function showPlots(survey: Survey): void {
  section.replaceChildren(densityPlot(survey), ...survey.gaps.length > 0 ? [gapPlot(survey)] : []);
}

export function clearPlots(): void {
  section.replaceChildren();
}
