import { serve } from "../src/pool/pool.js";
import { JOBS } from "../src/verify/jobs.js";

export const run = serve(JOBS);
