/** The screen: the evidence and what follows from it on one side, the hypothesis and the diagnoses on the other. */
import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import type { Summary } from "../questions/info.js";
import { counted, printable } from "../text.js";
import { Consequences } from "./panels/consequences.js";
import { Diagnoses } from "./panels/diagnoses.js";
import { Evidence } from "./panels/evidence.js";
import { FeatureTree } from "./panels/feature-tree.js";
import { Hypothesis } from "./panels/hypothesis.js";
import { Refusal } from "./panels/refusal.js";
import { FailureText, isMistake } from "./parts/failure.js";
import { Panel } from "./parts/panel.js";
import { AskingContext, useAsking, useLocation } from "./question.js";
import { useReply } from "./use-reply.js";

function Screen({ info }: { info: Summary }): JSX.Element {
  const { given, probabilities, premises } = useAsking();
  const hasEvidence = given.length + info.facts.length > 0;
  // Every request would fail alike on bad premises, so this one reports it for them all.
  const hasPremises = hasEvidence || probabilities.size > 0 || !info.consistent;
  const check = useReply("conflicts", hasPremises ? { ...premises, fields: ["conflict"] } : undefined);
  const refusal = check.failure && isMistake(check.failure) ? check.failure : undefined;
  // With no evidence, the list of tops already says what follows.
  const showsImplied = !refusal && (given.length > 0 || info.top.length === 0);
  const implied = useReply("implied", showsImplied ? { ...premises, all: true } : undefined);
  const consequences = showsImplied && <Consequences reply={implied} />;
  // With no assumptions there are no supports or diagnoses, and what follows is the main answer.
  const isCertain = info.assumptions === 0;
  const model = useReply("features", isCertain && info.consistent ? { tree: true } : undefined);
  const hasTree = (model.value?.tree?.length ?? 0) > 0;
  return (
    <main aria-busy={model.isBusy}>
      <div class="column">
        <Evidence info={info} implied={implied.isBusy ? undefined : implied.value} />
        {(!isCertain || hasTree) && consequences}
      </div>
      <div class="column answers">
        {refusal && <Refusal failure={refusal} />}
        <Hypothesis info={info} isRefused={refusal !== undefined} implied={implied.value} />
        {model.value && hasTree && <FeatureTree model={model.value} isRefused={refusal !== undefined} />}
        {model.failure && <Panel title="Features" reply={model} />}
        {isCertain ? !hasTree && consequences : hasEvidence && !refusal && <Diagnoses info={info} />}
      </div>
    </main>
  );
}

export function App(): JSX.Element {
  const asking = useLocation();
  const { value: info, failure, retry, isBusy } = useReply("info", { tops: false });
  const file = printable(info?.database.replace(/^.*[/\\]/, "") ?? "");
  const title = [asking.hypothesis, file, "implicate"].filter(Boolean).join(" · ");
  useLayoutEffect(() => {
    document.title = title;
  }, [title]);
  return (
    <AskingContext.Provider value={asking}>
      <header class="masthead hint" aria-busy={isBusy}>
        <h1>
          implicate <span>{file}</span>
        </h1>
        {info && (
          <p>
            {counted(info.symbols - info.assumptions, "proposition")} · {counted(info.assumptions, "assumption")} ·{" "}
            {counted(info.statements, "statement")}
          </p>
        )}
      </header>
      {failure && <FailureText failure={failure} retry={retry} />}
      {info && <Screen info={info} />}
    </AskingContext.Provider>
  );
}
