/** The report's document. It has no script and refers to nothing outside itself. */
import type { ComponentChildren, JSX } from "preact";
import { renderToString } from "preact-render-to-string";
import type { Family } from "../../query/lists.js";
import type { Contents, Subject } from "../../report/contents.js";
import { counted, grouped, printable } from "../../text.js";
import { degreeText, short } from "../figures.js";
import { CurveChart } from "../parts/curve-chart.js";
import { EventTree } from "../parts/event-tree.js";
import { Literal, Name } from "../parts/literal.js";
import {
  ABOUT_TOTALS,
  ImportanceChart,
  Notes,
  RankedSets,
  RankedTops,
  Ranking,
  SHARE_OF_SETS,
  shareOfSequences,
  Totals,
} from "../parts/ranking.js";

/** The build puts the style sheet here. */
declare const REPORT_STYLE: string;

function shown(some: number, all: number | string): string {
  if (String(some) !== String(all)) return `The first ${grouped(some)} of ${grouped(all)}.`;
  return some === 0 ? "There are none." : `${grouped(all)} in all.`;
}

const setsShown = ({ items, count, complete }: Family): string =>
  shown(items.length, count) + (complete === false ? " The list is incomplete: there may be others." : "");

function Part<Reply extends { notes?: readonly string[] }>(props: {
  title: string;
  part?: Reply | string;
  children: (reply: Reply) => ComponentChildren;
}): JSX.Element | null {
  const { title, part, children } = props;
  if (part === undefined) return null;
  return (
    <section>
      <h3>{title}</h3>
      {typeof part !== "string" && children(part)}
      <Notes notes={typeof part === "string" ? [`this part is not available: ${part}`] : part.notes} />
    </section>
  );
}

function Study({ subject, contents }: { subject: Subject; contents: Contents }): JSX.Element {
  const { name, isTotal, cutSets, importance, uncertainty, curve } = subject;
  const measure = isTotal ? "Frequency" : "Probability";
  const isCertain = typeof uncertainty === "object" && uncertainty.standardDeviation === 0;
  const isSteady =
    typeof curve === "object" &&
    curve.maximum !== null &&
    curve.points.every(({ support }) => support === curve.maximum);
  return (
    <>
      <h2>
        {isTotal ? "Total" : contents.info.eventTrees?.length ? "Sequence" : "Top event"}{" "}
        <Name name={name} from={contents.info} />
      </h2>
      <Part title="Leading cut sets" part={cutSets}>
        {(reply) =>
          reply.cutSets && (
            <>
              <p>
                Minimal sets of faults that cause it, all else being normal. {setsShown(reply.cutSets)} {SHARE_OF_SETS}
              </p>
              <RankedSets head="Faults" sets={reply.cutSets} from={reply} />
            </>
          )
        }
      </Part>
      <Part title="Importance" part={importance}>
        {(reply) =>
          reply.importance && (
            <>
              <p>
                Criticality is the event's probability times the difference that it makes to the risk, over the risk.
                RAW multiplies the risk if it is certain, and RRW divides the risk if it is impossible.{" "}
                {shown(reply.importance.length, reply.count)}
              </p>
              <ImportanceChart reply={reply} />
            </>
          )
        }
      </Part>
      <Part title="Uncertainty (an estimate)" part={isCertain ? undefined : uncertainty}>
        {({ trials, seed, mean, standardError, quantiles }) => (
          <>
            <p>
              From {grouped(trials)} random trials with seed {seed}. The standard error of the mean is{" "}
              {short(standardError)}.
            </p>
            <Ranking
              measure={measure}
              rows={Object.entries({
                "5th percentile": quantiles["0.05"],
                Median: quantiles["0.5"],
                Mean: mean,
                "95th percentile": quantiles["0.95"],
              }).map(([label, bar]) => ({ cells: { Statistic: label, [measure]: short(bar) }, bar }))}
            />
          </>
        )}
      </Part>
      <Part title={`${measure} over time`} part={isSteady ? undefined : curve}>
        {(reply) => (
          <>
            <p>
              Over {short(reply.missionTime)} hours the mean is {short(reply.mean)}, and the maximum{" "}
              {short(reply.maximum)}.
            </p>
            <CurveChart curve={reply} />
          </>
        )}
      </Part>
    </>
  );
}

function Overview({ contents: { info, ranked }, limit }: { contents: Contents; limit: number }): JSX.Element {
  const { totals = [], initiatingEvents = [] } = info;
  const possible = ranked.filter(({ probability }) => probability !== 0);
  const zeros = ranked.length - possible.length;
  return (
    <>
      {totals.length > 0 && (
        <section>
          <h2>Totals</h2>
          <p>{ABOUT_TOTALS}</p>
          <Totals totals={totals} />
        </section>
      )}
      <h2>{initiatingEvents.length > 0 ? "Sequences" : "Top events"}</h2>
      <p>
        {possible.length > 1 &&
          `The greatest comes first. ${shown(Math.min(limit, possible.length), possible.length)} `}
        {zeros > 0 && `Not listed: ${grouped(zeros)} with probability 0.`}{" "}
        {initiatingEvents.length > 0 && shareOfSequences(info)}
      </p>
      <RankedTops tops={possible.slice(0, limit)} from={info} />
      {initiatingEvents.map((event) => (
        <section class="whole" key={event.name}>
          <h2>
            Event tree of <Name name={event.name} from={info} />
          </h2>
          <EventTree event={event} ranked={ranked} trees={info.eventTrees} />
        </section>
      ))}
    </>
  );
}

function Origin({ contents: { info, sources, keep, maxRows, release } }: { contents: Contents }): JSX.Element {
  const options = {
    method: info.method,
    keep: keep.join(",") || null,
    "max-rows": maxRows,
    "max-head": info.maxHead,
    "max-order": info.maxOrder,
    "cut-off": info.cutOff,
    "mission-time": info.missionTime,
  };
  const entries = Object.entries({
    Sources: sources.join(", "),
    "Compiled with": Object.entries(options)
      .flatMap(([flag, value]) => (value === null ? [] : `--${flag} ${value}`))
      .join(" "),
    Facts: info.facts.join("; "),
    Size: `${counted(info.statements, "statement")}, ${counted(info.symbols, "symbol")}, ${counted(info.assumptions, "assumption")}`,
    "Written by": `implicate ${release}. Figures are exact, rounded to four digits, unless they say otherwise.`,
  }).filter(([, value]) => value !== "");
  return (
    <dl>
      {entries.map(([term, value]) => (
        <div key={term}>
          <dt>{term}</dt>
          <dd>{printable(value)}</dd>
        </div>
      ))}
    </dl>
  );
}

export function html(contents: Contents, limit: number): string {
  const { info, sources, ranked, subjects, notes, conflicts, implied } = contents;
  const file = (sources.length === 1 ? sources[0] : info.database).split(/[\\/]/).at(-1);
  const title = printable(`${info.top.length > 0 ? "Risk report" : "Report"}: ${file}`);
  return renderToString(
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'" />
        <title>{title}</title>
        <style dangerouslySetInnerHTML={{ __html: REPORT_STYLE }} />
      </head>
      <body>
        <h1>{title}</h1>
        <Origin contents={contents} />
        <Notes notes={info.consistent ? notes : ["the statements contradict each other", ...notes]} />
        {ranked.length > 0 && <Overview contents={contents} limit={limit} />}
        {subjects.map((subject) => (
          <Study key={subject.name} subject={subject} contents={contents} />
        ))}
        <Part title="Contradictions" part={conflicts}>
          {(reply) =>
            reply.contradictions && (
              <>
                <p>
                  Minimal sets of assumptions that cannot all hold. {setsShown(reply.contradictions)} The prior
                  probability of a contradiction is {short(reply.conflict)}.
                </p>
                <RankedSets head="Assumptions" sets={reply.contradictions} from={reply} />
              </>
            )
          }
        </Part>
        <Part title="What follows" part={implied}>
          {(reply) => (
            <>
              <p>
                Support is the probability that the assumptions prove a statement.{" "}
                {shown(reply.implied.length, reply.count)}
                {reply.complete === false && " The time ran out, so there may be others."}
              </p>
              <Ranking
                measure="Support"
                isShare={reply.implied.every(({ support }) => !support || support > 0.01)}
                rows={reply.implied.map(({ literal, support, bounds }) => ({
                  cells: {
                    Statement: <Literal literal={literal} from={reply} />,
                    Support: degreeText(support, bounds),
                  },
                  bar: support,
                }))}
              />
            </>
          )}
        </Part>
      </body>
    </html>,
  );
}
