/** Reads a feature model in UVL. An imported model's tree is put where its root is named, with the alias as a prefix. */
import { LIMITS } from "../../limits.js";
import type { Builder } from "../builder.js";
import { Fault, mention } from "../fault.js";
import type { Included, Input } from "../report.js";
import { textOf } from "../source.js";
import { type Node, type Place, TreeWriter } from "./tree.js";
import { type Import, parseUvl, type UvlModel } from "./uvl-parser.js";

/** One use of a file's model. */
interface Instance {
  readonly model: UvlModel;
  readonly prefix: string;
  /** Its file, after those that import it. */
  readonly files: readonly string[];
}

class Composer {
  readonly instances: Instance[] = [];
  readonly #builder: Builder;
  readonly #included: readonly Included[];
  readonly #models = new Map<string, UvlModel | undefined>();
  readonly #used = new Set<Import>();
  #features = 0;

  constructor(builder: Builder, included: readonly Included[]) {
    this.#builder = builder;
    this.#included = included;
  }

  /** `undefined` once an error is reported. */
  root(input: Input): Node | undefined {
    const model = this.#parse(input);
    const root = model && this.#instantiate({ model, prefix: "", files: [input.file] }, 1);
    for (const each of [...this.#models.values()].flatMap((model) => model?.imports ?? [])) {
      if (this.#used.has(each)) continue;
      const message = `the tree does not name the root of ${mention(each.alias)}, so the import adds nothing`;
      this.#builder.report.warn(each.input, each.offset, "unused imports", message);
    }
    return root;
  }

  #refuse({ input, offset }: Place, message: string, code: Fault["code"] = "bad-input"): undefined {
    this.#builder.report.fault(input, new Fault(code, offset, message));
    if (code === "limit") this.#builder.report.check();
    return undefined;
  }

  #parse(input: Input): UvlModel | undefined {
    const { report } = this.#builder;
    let model: UvlModel | undefined;
    try {
      model = parseUvl(input);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      report.fault(input, error);
    }
    for (const offset of model?.chains ?? [])
      report.warn(input, offset, "chained implications", 'UVL reads "a => b => c" as "(a => b) => c"; add brackets');
    this.#models.set(input.file, model);
    return model;
  }

  #instantiate(instance: Instance, depth: number): Node {
    this.instances.push(instance);
    return this.#node(instance.model.root, instance, depth);
  }

  #node(node: Node, instance: Instance, depth: number): Node {
    if (++this.#features > LIMITS.symbols)
      this.#refuse(node, `a base may have at most ${LIMITS.symbols} symbols`, "limit");
    if (depth > LIMITS.nesting) this.#refuse(node, `this is nested more than ${LIMITS.nesting} levels deep`, "limit");
    const name = instance.prefix + node.name;
    const [source] = instance.model.imports
      .filter(({ alias }) => node.name.startsWith(`${alias}.`))
      .sort((a, b) => b.alias.length - a.alias.length);
    if (source !== undefined) return this.#imported(node, source, instance, depth) ?? { ...node, name, groups: [] };
    const groups = node.groups.map((group) => ({
      ...group,
      members: group.members.map((member) => this.#node(member, instance, depth + 1)),
    }));
    return { ...node, name, groups };
  }

  #imported(node: Node, source: Import, { prefix, files }: Instance, depth: number): Node | undefined {
    const { alias, href, input } = source;
    this.#used.add(source);
    const found = this.#included.find((each) => each.from === input.file && each.href === href);
    if (found === undefined || "refusal" in found)
      return this.#refuse(source, `cannot import ${mention(href)}: ${found?.refusal ?? "this source has no folder"}`);
    const { file } = found;
    if (files.includes(file)) return this.#refuse(source, `the imports form a cycle: ${[...files, file].join(", ")}`);
    if (!this.#models.has(file)) {
      const text = textOf(found, this.#builder.report);
      this.#models.set(file, text === undefined ? undefined : this.#parse({ file, text }));
    }
    const model = this.#models.get(file);
    if (model === undefined) return undefined;
    const root = `${alias}.${model.root.name}`;
    if (node.name !== root) return this.#refuse(node, `only an import's root can stand in the tree: ${mention(root)}`);
    if (node.groups.length > 0) return this.#refuse(node, `the groups of ${mention(root)} belong in ${file}`);
    const own = this.#instantiate({ model, prefix: `${prefix}${alias}.`, files: [...files, file] }, depth + 1);
    return {
      ...node,
      name: own.name,
      groups: own.groups,
      abstract: node.abstract || own.abstract,
      description: node.description ?? own.description,
    };
  }
}

export function readUvl(input: Input, builder: Builder): void {
  const composer = new Composer(builder, input.included ?? []);
  const root = composer.root(input);
  if (root === undefined) return;
  const writer = new TreeWriter(builder);
  writer.tree(root);
  for (const { model, prefix } of composer.instances)
    for (const constraint of model.constraints) {
      const formula = constraint.formula((name, place) => writer.feature(prefix + name, place));
      writer.state(
        formula,
        constraint,
        prefix === "" ? constraint.text : `in ${prefix.slice(0, -1)}: ${constraint.text}`,
      );
    }
}
