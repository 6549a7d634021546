/** The parts of a proof by elliptic curves that any thread can do. */

import { LONG_MACHINES } from "../../../foundation/arithmetic/long/kernels.ts";
import { PairedRing } from "../../../foundation/arithmetic/long/paired_ring.ts";
import type { Script } from "../../../foundation/run/calls.ts";
import type { Steps } from "../../../foundation/wasm/machine.ts";
import { hasValidCurve } from "../checking/certificate.ts";
import { type CurvePoint, findCurve } from "./curves.ts";
import { findOrders, firstPrimeAmong, type Link } from "./orders.ts";
import { squareRoots } from "./square_roots.ts";

export const ECPP_PROCEDURES = {
  roots: ({ n, factors }: { n: bigint; factors: number[] }): Steps<bigint[]> =>
    LONG_MACHINES.lend((machine) => squareRoots(new PairedRing(machine, n), factors.map(BigInt))),
  orders: ({ n, discriminants }: { n: bigint; discriminants: { value: number; roots: bigint[] }[] }): Steps<Link[]> =>
    findOrders(n, discriminants),
  firstPrime: (numbers: bigint[]): Steps<number> => LONG_MACHINES.lend((machine) => firstPrimeAmong(machine, numbers)),
  curve: (link: Link): Steps<CurvePoint> => LONG_MACHINES.lend((machine) => findCurve(machine, link)),
  isValid: hasValidCurve,
};

type Name = keyof typeof ECPP_PROCEDURES;
type Input<N extends Name> = Parameters<typeof ECPP_PROCEDURES[N]>[0];
type Output<N extends Name> = ReturnType<typeof ECPP_PROCEDURES[N]> extends Steps<infer Result> ? Result : never;

/** Asks for a procedure's results for some inputs, which threads may share. */
export function* ask<N extends Name>(name: N, inputs: Input<N>[]): Script<Output<N>[]> {
  return (yield inputs.map((input) => ({ name, input }))) as Output<N>[];
}
