/** The paper's definitions by enumeration, with nothing from src/ but the shape of a formula. */

export function holds(formula, world) {
  if (typeof formula === "number") return ((world >> (formula >> 1)) & 1) !== (formula & 1);
  const values = formula.operands.map((operand) => holds(operand, world));
  const count = values.filter(Boolean).length;
  return {
    and: count === values.length,
    or: count > 0,
    xor: count % 2 === 1,
    not: count === 0,
    iff: count !== 1,
    count: count >= formula.min && count <= formula.max,
  }[formula.kind];
}

export const range = (length) => Array.from({ length }, (_, i) => i);

/** Every set of literals over these variables that does not hold a literal and its negation. */
export const literalSets = (variables) =>
  variables.reduce((sets, v) => sets.flatMap((set) => [set, [...set, 2 * v], [...set, 2 * v + 1]]), [[]]);

/** The minimal sets with a property that their supersets inherit. */
export const minimal = (sets, property) =>
  sets.filter((set) => property(set) && set.every((drop) => !property(set.filter((literal) => literal !== drop))));

export const canonical = (sets) => sets.map((set) => [...set].sort().join(" ")).sort();

const agrees = (conjunction, world) => conjunction.every((literal) => holds(literal, world));

export class Oracle {
  constructor(symbols, formulas) {
    this.symbols = symbols;
    this.formulas = formulas;
    const names = new Set(symbols.map(({ choice }) => choice).filter(Boolean));
    /** The variables of each choice. Sets of assumptions name a choice's value, if any, and never deny one. */
    this.choices = [...names].map((name) => range(symbols.length).filter((v) => symbols[v].choice === name));
    const valuesIn = (set, values) => values.filter((v) => set.includes(2 * v)).length;
    const isPossible = (world) =>
      this.choices.every((values) => values.filter((v) => holds(2 * v, world)).length === 1);
    this.models = range(2 ** symbols.length).filter(
      (world) => isPossible(world) && formulas.every((formula) => holds(formula, world)),
    );
    this.assumptions = range(symbols.length).filter((v) => symbols[v].assumption);
    this.conjunctions = literalSets(this.assumptions).filter(
      (set) =>
        !set.some((literal) => literal & 1 && symbols[literal >> 1].choice) &&
        this.choices.every((values) => valuesIn(set, values) < 2),
    );
    const size = this.assumptions.length - this.choices.flat().length + this.choices.length;
    this.configurations = this.conjunctions.filter((set) => set.length === size);
  }

  spell = (set) => set.map((literal) => (literal & 1 ? "!" : "") + this.symbols[literal >> 1].name);

  named = (sets) => canonical(sets.map(this.spell));

  primeImplicates() {
    const implied = (clause) => this.models.every((world) => clause.some((literal) => holds(literal, world)));
    return minimal(literalSets(range(this.symbols.length)), implied);
  }

  proves = (conjunction, hypothesis) =>
    this.models.every((world) => !agrees(conjunction, world) || holds(hypothesis, world));

  isConsistent = (conjunction) => this.models.some((world) => agrees(conjunction, world));

  quasiSupports = (hypothesis) => minimal(this.conjunctions, (set) => this.proves(set, hypothesis));

  supports = (hypothesis) => this.quasiSupports(hypothesis).filter(this.isConsistent);

  contradictions = () => minimal(this.conjunctions, (set) => !this.isConsistent(set));

  diagnoses() {
    const extensions = (set) => this.configurations.filter((x) => set.every((literal) => x.includes(literal)));
    return minimal(this.conjunctions, (set) => extensions(set).every(this.isConsistent));
  }

  /** The minimal sets of these faults whose configuration, all else being normal, has the property. */
  faultSets(faults, property) {
    const sets = this.configurations.filter(property).map((x) => x.filter((literal) => faults.includes(literal)));
    return sets.filter(
      (set) => !sets.some((other) => other.length < set.length && other.every((literal) => set.includes(literal))),
    );
  }

  prior(conjunction) {
    const of = (literal) => this.symbols[literal >> 1].probability;
    return conjunction.reduce((product, literal) => product * (literal & 1 ? 1 - of(literal) : of(literal)), 1);
  }

  mass = (property) => this.configurations.filter(property).reduce((sum, x) => sum + this.prior(x), 0);

  conflict = () => this.mass((x) => !this.isConsistent(x));

  posterior(property) {
    const consistent = this.mass(this.isConsistent);
    return consistent === 0 ? null : this.mass((x) => this.isConsistent(x) && property(x)) / consistent;
  }

  support = (hypothesis) => this.posterior((x) => this.proves(x, hypothesis));

  plausibility = (hypothesis) => this.posterior((x) => !this.proves(x, { kind: "not", operands: [hypothesis] }));
}
