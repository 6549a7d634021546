/** A chart of time against size. It has no background, and its colours hold on light and dark pages. */

export interface Series {
  name: string;
  points: [size: number, seconds: number][];
}

export interface Chart {
  title: string;
  /** The name of the sizes' axis, which is linear, and its ticks. */
  axis: string;
  ticks: [size: number, label: string][];
  series: Series[];
}

const WIDTH = 760;
const HEIGHT = 420;
const LEFT = 56;
const RIGHT = 24;
const TOP = 44;
const BOTTOM = 52;
/** The key stands below the chart, in this many columns. */
const KEY_COLUMNS = 2;
const INK = "#7d8590";
/** Dashes tell the lines apart without colour. */
const STYLES = [["#2f81f7", "none"], ["#db6d28", "8 4"], ["#2da44e", "2 4"], ["#a371f7", "10 4 2 4"], [
  "#cf222e",
  "14 6",
]];

function text(x: number, y: number, content: string, anchor: string, colour: string = INK): string {
  return `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" text-anchor="${anchor}" fill="${colour}">${content}</text>`;
}

function path(points: number[][], attributes: string): string {
  return `<path d="M${points.map((point) => point.map((n) => n.toFixed(1))).join("L")}" fill="none" ${attributes}/>`;
}

/** Time is logarithmic. */
export function drawChart({ title, axis, ticks, series }: Chart): string {
  const points = series.flatMap((line) => line.points);
  const scale = (values: number[], margin: number, from: number, to: number): (value: number) => number => {
    const low = Math.min(...values) - margin;
    const high = Math.max(...values) + margin;
    return (value) => from + (to - from) * (value - low) / (high - low);
  };
  const logs = points.map(([, seconds]) => Math.log10(seconds));
  const ofLog = scale(logs, 0.08, HEIGHT - BOTTOM, TOP);
  const x = scale(points.map(([size]) => size), 0, LEFT, WIDTH - RIGHT);
  const y = (seconds: number): number => ofLog(Math.log10(seconds));
  const leads = Math.max(...logs) - Math.min(...logs) > 3 ? [1] : [1, 2, 5];
  const grid = `stroke="${INK}" stroke-opacity="0.3"`;
  const parts: string[] = [];

  for (const [size, label] of ticks) {
    const at = x(size);
    parts.push(path([[at, TOP], [at, HEIGHT - BOTTOM]], grid), text(at, HEIGHT - BOTTOM + 18, label, "middle"));
  }
  for (const seconds of [0.01, 0.1, 1, 10, 100].flatMap((unit) => leads.map((lead) => lead * unit))) {
    const at = y(seconds);
    if (at < TOP || at > HEIGHT - BOTTOM) continue;
    parts.push(path([[LEFT, at], [WIDTH - RIGHT, at]], grid), text(LEFT - 8, at + 5, `${seconds} s`, "end"));
  }
  series.forEach(({ name, points }, index) => {
    const [colour, dashes] = STYLES[index];
    const left = LEFT + index % KEY_COLUMNS * (WIDTH - LEFT) / KEY_COLUMNS;
    const row = HEIGHT + 10 + 22 * Math.floor(index / KEY_COLUMNS);
    const stroke = `stroke="${colour}" stroke-width="2.5" stroke-dasharray="${dashes}" stroke-linejoin="round"`;
    parts.push(path(points.map(([size, seconds]) => [x(size), y(seconds)]), stroke));
    parts.push(path([[left, row], [left + 40, row]], stroke), text(left + 48, row + 5, name, "start", colour));
  });
  const height = HEIGHT + 22 * Math.ceil(series.length / KEY_COLUMNS);
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" role="img" font-family="sans-serif" font-size="14">
<title>${title}</title>
${
    [text(WIDTH / 2, 24, title, "middle"), text(WIDTH / 2, HEIGHT - 10, axis, "middle"), ...parts]
      .join("\n")
  }
</svg>
`;
}
