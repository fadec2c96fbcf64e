import type { Plan } from "../../questions/plan.js";
import { table } from "../text.js";

export function planLines({ plan }: Plan): string[] {
  if (plan.length === 0) return ["This question needs no engine."];
  const rows = plan.map(({ goal, engine, role, reason }) => [goal, engine, role, reason]);
  return ["Plan:", ...table([["for", "engine", "role", "reason"], ...rows])];
}
