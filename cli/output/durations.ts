/** Times and rates, rounded as a person would say them. */

const UNITS: [seconds: number, name: string][] = [[31557600, "years"], [86400, "days"], [3600, "h"], [60, "min"]];

export function figure(value: number): string {
  return value < 1e4 ? value.toFixed(value < 10 ? 1 : 0) : value.toExponential(1).replace("+", "");
}

export function describeDuration(seconds: number): string {
  const [size, name] = UNITS.find(([size]) => seconds >= 2 * size) ?? [1, "s"];
  return `${figure(seconds / size)} ${name}`;
}
