import { JOBS } from "../src/compile/jobs.js";
import { serve } from "../src/pool/pool.js";

export default serve(JOBS);
