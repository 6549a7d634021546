/** The paper's chart: time against height. It has no background, and its colours hold on light and dark pages. */

export interface Series {
  name: string;
  points: [height: number, seconds: number][];
}

const WIDTH = 760, HEIGHT = 420, LEFT = 56, RIGHT = 24, TOP = 44, BOTTOM = 52;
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

/** Both axes are logarithmic. */
export function drawChart(series: Series[]): string {
  const points = series.flatMap((line) => line.points);
  const scale = (values: number[], margin: number, from: number, to: number): (value: number) => number => {
    const low = Math.log(Math.min(...values) / margin), high = Math.log(Math.max(...values) * margin);
    return (value) => from + (to - from) * (Math.log(value) - low) / (high - low);
  };
  const x = scale(points.map(([height]) => height), 1, LEFT, WIDTH - RIGHT);
  const y = scale(points.map(([, seconds]) => seconds), 1.2, HEIGHT - BOTTOM, TOP);
  const grid = `stroke="${INK}" stroke-opacity="0.3"`, parts: string[] = [];

  for (let exponent = 12; exponent <= 18; exponent++) {
    const at = x(10 ** exponent);
    parts.push(
      path([[at, TOP], [at, HEIGHT - BOTTOM]], grid),
      text(at, HEIGHT - BOTTOM + 18, `1e${exponent}`, "middle"),
    );
  }
  for (const seconds of [0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50]) {
    const at = y(seconds);
    if (at < TOP || at > HEIGHT - BOTTOM) continue;
    parts.push(path([[LEFT, at], [WIDTH - RIGHT, at]], grid), text(LEFT - 8, at + 5, `${seconds} s`, "end"));
  }
  series.forEach(({ name, points }, index) => {
    const [colour, dashes] = STYLES[index], row = TOP + 18 + 22 * index;
    const stroke = `stroke="${colour}" stroke-width="2.5" stroke-dasharray="${dashes}" stroke-linejoin="round"`;
    parts.push(path(points.map(([height, seconds]) => [x(height), y(seconds)]), stroke));
    parts.push(path([[LEFT + 12, row], [LEFT + 52, row]], stroke), text(LEFT + 60, row + 5, name, "start", colour));
  });
  const title = "Time to count the primes among 2^30 numbers, on one thread (lower is better)";
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" font-family="sans-serif" font-size="14">
<title>${title}</title>
${
    [text(WIDTH / 2, 24, title, "middle"), text(WIDTH / 2, HEIGHT - 10, "midpoint of the interval", "middle"), ...parts]
      .join("\n")
  }
</svg>
`;
}
