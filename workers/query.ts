import { serve } from "../src/pool/pool.js";
import { JOBS } from "../src/query/dispatch/jobs.js";

export const run = serve(JOBS);
