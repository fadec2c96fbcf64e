import { JOBS } from "../src/compile/jobs.js";
import { serve } from "../src/pool/pool.js";

export const run = serve(JOBS);
