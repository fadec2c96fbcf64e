import { serve } from "../src/pool/pool.js";
import { JOBS } from "../src/query/jobs.js";

export default serve(JOBS);
