/** The calculator's answers about given numbers: their factors, whether they are prime, and the proof. */

import type { Inputs } from "../../cli/input/inputs.ts";
import { readQuestion } from "../../cli/input/questions.ts";
import { describeDuration } from "../../cli/output/durations.ts";
import type { Factors } from "../../core/engines/factoring/factorization.ts";
import { verdictOf } from "../../core/engines/factoring/lines.ts";
import type { FactorProgress } from "../../core/engines/factoring/progress.ts";
import { isBeyondCurves } from "../../core/engines/proving/routes.ts";
import { MAX_ECPP_BITS } from "../../core/engines/proving/tuning.ts";
import { MAX_NUMBER, MAX_TESTED } from "../../core/foundation/arithmetic/integers.ts";
import { PROVEN_BELOW } from "../../core/foundation/arithmetic/primality.ts";
import { bothSigns } from "../../core/foundation/grammar/expression.ts";
import { answer, planQuery } from "../../core/surface/queries/answer.ts";
import { FACTORS, VERDICTS } from "../../core/surface/queries/descriptions/numbers.ts";
import type { FactorResult, Queries } from "../../core/surface/queries/query.ts";
import type { Progress } from "../messages.ts";
import { type Finding, show, showProgress, watchedSettings } from "./replies.ts";
import { shortened } from "./wording.ts";

/** More answers than this would be no use on a page. */
const MOST_NUMBERS = 200;

interface Operand {
  n: bigint;
  text: string;
  title: string;
}

/** The operands. All are read before any is answered, so that a bad one is explained at once. */
function numbersOf(inputs: Inputs, most: bigint): Operand[] {
  return inputs.numberOperands(1, MOST_NUMBERS).flatMap((text) => bothSigns(text.replace(/,$/, ""))).map((text) => {
    const n = inputs.read("N", text, 0n, most);
    const isFormula = !/^\d+$/.test(text) && text.length <= 60;
    return { n, text, title: isFormula ? `${text} = ${shortened(n)}` : shortened(n) };
  });
}

function describeFactors(query: Queries["factor"], factors: FactorResult): Omit<Finding, "title"> {
  const { n, powers, cofactors } = factors;
  if (n < 2n) return { value: "has no prime factors", line: `${n} has no prime factors` };
  if (powers[0]?.prime === n) return describeVerdict({ n }, true, factors.isProven ?? false);
  const value = [
    ...powers.map(({ prime, exponent }) => ({ digits: String(prime), exponent, isUnsplit: false })),
    ...cofactors.map(({ n, exponent }) => ({ digits: String(n), exponent, isUnsplit: true })),
  ];
  const terms = value.map(({ digits, exponent, isUnsplit }) =>
    `${digits}${exponent > 1 ? `^${exponent}` : ""}${isUnsplit ? " (unsplit)" : ""}`
  );
  const probable = powers.map(({ prime }) => prime).filter((prime) => prime >= PROVEN_BELOW);
  const proof = `isprime ${probable.join(", ")} --prove`;
  return { value, line: `${n} = ${terms.join(" * ")}`, primality: FACTORS.primality(query, factors), proof };
}

function progressOf({ activity = "factoring", fraction, secondsLeft, outlook }: Partial<FactorProgress>): Progress {
  if (!outlook?.ruledOut) return { activity, fraction, secondsLeft };
  const { ruledOut, next, ns } = outlook;
  const cost = `those of up to ${next} take about ${describeDuration(ns / 1e9)} more`;
  return { activity: `no factor of up to ${ruledOut} digits is likely to be left, and ${cost}` };
}

export async function factorEach(inputs: Inputs): Promise<void> {
  const settings = watchedSettings(inputs, "factoring");
  for (const [place, { n, text, title }] of numbersOf(inputs, MAX_NUMBER).entries()) {
    const query = inputs.factoring(text, n);
    let shown: Factors | undefined;
    const report = (progress: Partial<FactorProgress>): void => {
      const { factors = shown!, activity } = progress;
      if (factors !== shown) show({ place, title, ...describeFactors(query, factors) });
      shown = factors;
      if (activity) showProgress(progressOf(progress));
    };
    const { result } = await answer({ description: FACTORS, query }, { ...settings, report });
    if (query.prove) show({ place, title, ...describeFactors(query, result) });
  }
}

function describeVerdict(
  { n, text }: { n: bigint; text?: string },
  isPrime: boolean,
  isProven: boolean,
): Omit<Finding, "title"> {
  const line = verdictOf(n, isPrime, "verdict", isProven, text).trimEnd();
  if (!isPrime) return { line, value: "is not prime" };
  const primality = VERDICTS.primality({ command: "isprime", numbers: [n], prove: isProven });
  const value = primality === "proven" ? "is prime" : "is a probable prime";
  return { line, value, primality, proof: `prove ${text ?? n}` };
}

export async function testEach(inputs: Inputs): Promise<void> {
  const numbers = numbersOf(inputs, MAX_TESTED);
  const prove = inputs.has("prove");
  let place = 0;

  function take(verdicts: boolean[]): void {
    for (const isPrime of verdicts) {
      show({ place, title: numbers[place].title, ...describeVerdict(numbers[place], isPrime, prove) });
      place++;
    }
  }

  const query = { command: "isprime" as const, numbers: numbers.map(({ n }) => n), prove };
  await answer({ description: VERDICTS, query }, { ...watchedSettings(inputs, prove ? "proving" : "testing"), take });
}

/** A quick proof is shown first, since the certificate may take far longer. */
async function proveOne(operand: Operand, place: number, inputs: Inputs): Promise<void> {
  const { n, title } = operand;
  const tell = (isPrime: boolean, remark?: string, certificate?: string): void =>
    show({ place, title, ...describeVerdict(operand, isPrime, true), remark, certificate });
  const proof = readQuestion<Queries["isprime"]>(inputs, "isprime", { n, prove: true });
  const { engine, method } = await planQuery(proof, inputs.settings());
  if (engine === "quick proof") {
    const verdicts: boolean[] = [];
    await answer(proof, { ...watchedSettings(inputs, method), take: (found) => void verdicts.push(...found) });
    const [isPrime] = verdicts;
    if (!isPrime) return tell(false);
    const limit = isBeyondCurves(n) ? ` Certificates end at 2^${MAX_ECPP_BITS}.` : "";
    tell(true, `Proven by ${method}.${limit}`);
    if (limit) return;
  }
  const question = readQuestion<Queries["prove"]>(inputs, "prove", { n });
  const { result: certificate } = await answer(question, watchedSettings(inputs, "finding a certificate"));
  if (certificate === null) return tell(false);
  tell(true, "The certificate has passed the checker. PARI/GP's primecertisvalid can check it again.", certificate);
}

export async function proveEach(inputs: Inputs): Promise<void> {
  for (const [place, operand] of numbersOf(inputs, MAX_TESTED).entries()) await proveOne(operand, place, inputs);
}
