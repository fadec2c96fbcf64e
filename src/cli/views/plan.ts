import type { Plan } from "../../questions/plan.js";
import { listTable } from "../text.js";

export function planLines({ plan }: Plan): string[] {
  if (plan.length === 0) return ["This question needs no engine."];
  return ["Plan:", ...listTable(plan.map(({ goal, engine, role, reason }) => ({ for: goal, engine, role, reason })))];
}
