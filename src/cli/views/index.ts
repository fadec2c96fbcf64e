import type { QuestionName } from "../../questions/index.js";
import { conflicts } from "./conflicts.js";
import { count } from "./count.js";
import { curve } from "./curve.js";
import { diagnose } from "./diagnose.js";
import { explain } from "./explain.js";
import { features } from "./features.js";
import { implied } from "./implied.js";
import { importance } from "./importance.js";
import { info } from "./info.js";
import { query } from "./query.js";
import { symbols } from "./symbols.js";
import { uncertainty } from "./uncertainty.js";
import type { View, ViewOf } from "./view.js";

export const VIEWS: Readonly<Partial<Record<QuestionName, View>>> = {
  query,
  conflicts,
  diagnose,
  explain,
  importance,
  uncertainty,
  curve,
  implied,
  features,
  count,
  symbols,
  info,
} satisfies { [Name in QuestionName]?: ViewOf<Name> };
