/** How the chosen set proves the hypothesis: a graph, and the source lines in the order of the proof. */
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { spellLiteral } from "../../logic/names.js";
import type { Step } from "../../questions/explain.js";
import { counted, grouped } from "../../text.js";
import { drawingOf } from "../derivation-layout.js";
import { Link } from "../parts/controls.js";
import { GraphView } from "../parts/graph.js";
import { literalText } from "../parts/literal.js";
import { Panel } from "../parts/panel.js";
import { SourceLines } from "../parts/source-lines.js";
import { useAsking } from "../question.js";
import { useReply } from "../use-reply.js";

/** How many nodes are drawn at first, and at most: placing more would hold up the page. */
const [FIRST_NODES, MOST_NODES] = [24, 192];

const effectOf = ({ derives }: Step): string =>
  derives.length > 0 ? `gives ${derives.map(literalText).join(", ")}` : "acts with other lines, by cases";

export function Derivation({ support, faults }: { support: readonly string[]; faults?: boolean }): JSX.Element {
  const { hypothesis, premises } = useAsking();
  const [nodes, setNodes] = useState(FIRST_NODES);
  const frame = useRef<HTMLDivElement>(null);
  // No other support holds a whole support, and likewise for cut sets.
  const reply = useReply("explain", { ...premises, hypothesis, faults, containing: support, limit: 1 });
  const item = reply.value?.supports.items[0];
  const room = frame.current?.querySelector(".content")?.clientWidth ?? 0;
  const drawing = useMemo(
    () => item && drawingOf(item, hypothesis, reply.value ?? {}, nodes, room),
    [item, hypothesis, nodes],
  );
  const isLoaded = reply.last !== undefined;
  useLayoutEffect(() => {
    // When the user has chosen a set, not when a link opens.
    if (navigator.userActivation?.hasBeenActive) frame.current?.scrollIntoView({ block: "nearest" });
  }, [isLoaded]);
  const others = item?.literals.filter((literal) => !support.includes(spellLiteral(literal))) ?? [];
  const { steps = [], normal } = item ?? {};
  return (
    <div ref={frame}>
      <Panel
        title="Derivation"
        hint={
          faults
            ? "How the faults lead to the hypothesis, all else being normal."
            : "The source lines that lead to the hypothesis. None can be left out."
        }
        reply={reply}
      >
        {reply.value && !item && (
          <p class="empty">
            No {faults ? "cut set" : "support"} was found that holds {support.join(" & ") || "this"}.
          </p>
        )}
        {others.length > 0 && (
          <p class="hint">
            It also rests on: <code>{others.map(literalText).join(", ")}</code>
          </p>
        )}
        {drawing && (
          <>
            <GraphView drawing={drawing} room={room} />
            {drawing.steps < steps.length && (
              <p class="note">
                The graph shows the {grouped(drawing.steps)} of {grouped(steps.length)} lines that are nearest the
                hypothesis. {nodes < MOST_NODES && <Link onClick={() => setNodes(2 * nodes)}>Draw more</Link>}
              </p>
            )}
            {steps.length === 0 ? (
              <p class="empty">No source line is needed.</p>
            ) : (
              <SourceLines lines={steps} remark={effectOf} />
            )}
            {normal && normal.literals.length > 0 && (
              <details>
                <summary>It also rests on {counted(normal.literals.length, "normal assumption")}</summary>
                <p class="hint">
                  <code>{normal.literals.map(literalText).join(", ")}</code>
                </p>
                <SourceLines lines={normal.steps} remark={effectOf} />
              </details>
            )}
          </>
        )}
      </Panel>
    </div>
  );
}
