/** What to try when a base is too large to compile as asked. */
import { isBounded } from "../logic/field-bounds.js";
import type { Model } from "../logic/model.js";
import { option } from "../option-names.js";
import type { ModelKind, Progress } from "../pool/progress.js";
import { counted } from "../text.js";

export function kindOf({ symbols, top, bounds }: Model): ModelKind {
  if (top.length > 0 && bounds.maxOrder === undefined) return "tops";
  if (isBounded(bounds)) return "bounded";
  return symbols.some((symbol) => symbol.assumption) ? "other" : "no assumptions";
}

/** The bounds that usually give this kind of model a result. */
export function boundsAdvice(kind: ModelKind): string {
  const specific: Record<ModelKind, string> = {
    unknown: "",
    "no assumptions": `${option("maxHead", 2)} keeps the implications between pairs, and search answers longer questions; `,
    tops: `${option("maxOrder", 3)} keeps the cut sets of up to three events; `,
    other: `${option("maxHead", 0)} keeps only the contradictions, and search finds supports and diagnoses; `,
    bounded: "narrower bounds take less; ",
  };
  return `${specific[kind]}${option("partial", true)} keeps as much as can be finished`;
}

/** The end of the error message for a job that met the option `limit`: how far it got, and what to try. */
export function advise({ phase, done, total, labelsLeft }: Progress, limit: string, kind: ModelKind): string {
  if (phase === "writing")
    return `while writing, at row ${done} of ${total}; raise ${limit}, or store fewer rows with ${option("maxRows")}`;
  const step = total === 0 ? "" : `, at step ${done + 1} of ${total} of a hard part`;
  const reached = labelsLeft === undefined ? step : `, with ${counted(labelsLeft, "label")} left`;
  const fewer = `leave out symbols that no query needs with ${option("hide")} or ${option("keep")}`;
  return `while ${phase}${reached}; raise ${limit}, or ${fewer}, or compile a part: ${boundsAdvice(kind)}`;
}
