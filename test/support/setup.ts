import fc from "fast-check";

fc.configureGlobal({ seed: Number(process.env.IMPLICATE_SEED ?? 1993) });

// Workers and spawned commands inherit this.
process.env.IMPLICATE_CHECK_CONTRACTS = "1";

// With this set, each of the tests' many processes would begin by parsing certificates that none of them uses.
delete process.env.NODE_EXTRA_CA_CERTS;
