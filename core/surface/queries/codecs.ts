/** The codec of every job that is stored in checkpoints or shards, by its command. */

import { COUNT_CODEC, TALLY_CODEC } from "../../engines/counting/codec.ts";
import { FACTOR_CODEC } from "../../engines/factoring/stored/codec.ts";
import { GAPS_CODEC, GOLDBACH_CODEC, HISTOGRAM_CODEC, STREAM_CODEC, VERDICT_CODEC } from "../../engines/jobs/codecs.ts";
import { MERTENS_CODEC } from "../../engines/mertens/codec.ts";
import { PROOF_CODEC } from "../../engines/proving/codec.ts";
import { CANDIDATES_CODEC, FORM_CODEC, FORM_NTH_CODEC } from "../../engines/search/codecs.ts";
import type { Codecs } from "../../foundation/store/codec.ts";

export const CODECS: Codecs = {
  count: COUNT_CODEC,
  gaps: GAPS_CODEC,
  goldbach: GOLDBACH_CODEC,
  "goldbach-verdict": VERDICT_CODEC,
  tally: TALLY_CODEC,
  histogram: HISTOGRAM_CODEC,
  mertens: MERTENS_CODEC,
  list: STREAM_CODEC,
  table: STREAM_CODEC,
  range: STREAM_CODEC,
  values: STREAM_CODEC,
  factor: FACTOR_CODEC,
  prove: PROOF_CODEC,
  "form-count": FORM_CODEC,
  "form-list": FORM_CODEC,
  "form-nth": FORM_NTH_CODEC,
  candidates: CANDIDATES_CODEC,
};
