import { JOBS } from "../src/dispatch/jobs.js";
import { serve } from "../src/pool/pool.js";

export const run = serve(JOBS);
