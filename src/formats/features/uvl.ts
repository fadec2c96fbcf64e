/** Reads a feature model in UVL. An imported model's tree is put where its root is named, with the alias as a prefix. */
import { LIMITS } from "../../limits.js";
import type { Builder } from "../builder.js";
import { mention } from "../fault.js";
import type { Input } from "../source.js";
import { type Node, writeTree } from "./tree.js";
import { type Import, parseUvl, type UvlModel } from "./uvl-parser.js";

/** One use of a file's model. */
interface Instance {
  readonly model: UvlModel;
  readonly prefix: string;
  /** Its file, after those that import it. */
  readonly files: readonly string[];
}

export function readUvl(main: Input, builder: Builder): void {
  const { report } = builder;
  /** By file; `undefined` for one that has an error. */
  const models = new Map<string, UvlModel | undefined>();
  const instances: Instance[] = [];
  const used = new Set<Import>();
  let features = 0;

  function parse(file: string, input: Input | undefined): UvlModel | undefined {
    const model = input && report.attempt(() => parseUvl(input));
    for (const place of model?.chains ?? [])
      report.warn(place, "chained implications", 'UVL reads "a => b => c" as "(a => b) => c"; add brackets');
    models.set(file, model);
    return model;
  }

  function instantiate(instance: Instance, depth: number): Node {
    instances.push(instance);
    return compose(instance.model.root, instance, depth);
  }

  function compose(node: Node, instance: Instance, depth: number): Node {
    const stop = (message: string): void => {
      report.refuse(node.place, message, "limit");
      report.check();
    };
    if (++features > LIMITS.symbols) stop(`a base may have at most ${LIMITS.symbols} symbols`);
    if (depth > LIMITS.nesting) stop(`this is nested more than ${LIMITS.nesting} levels deep`);
    const name = instance.prefix + node.name;
    const [source] = instance.model.imports
      .filter(({ alias }) => node.name.startsWith(`${alias}.`))
      .sort((a, b) => b.alias.length - a.alias.length);
    if (source !== undefined) return imported(node, source, instance, depth) ?? { ...node, name, groups: [] };
    const groups = node.groups.map((group) => ({
      ...group,
      members: group.members.map((member) => compose(member, instance, depth + 1)),
    }));
    return { ...node, name, groups };
  }

  /** The tree that stands for `node`; `undefined` once an error is reported. */
  function imported(node: Node, source: Import, { prefix, files }: Instance, depth: number): Node | undefined {
    const { alias, href, place } = source;
    used.add(source);
    const found = main.included.find((each) => each.from === place.input.file && each.href === href);
    if (found === undefined || "refusal" in found)
      return report.refuse(place, `cannot import ${mention(href)}: ${found?.refusal ?? "this source has no folder"}`);
    const { file } = found;
    if (files.includes(file)) return report.refuse(place, `the imports form a cycle: ${[...files, file].join(", ")}`);
    const model = models.has(file) ? models.get(file) : parse(file, report.decode(found));
    if (model === undefined) return undefined;
    const root = `${alias}.${model.root.name}`;
    if (node.name !== root)
      return report.refuse(node.place, `only an import's root can stand in the tree: ${mention(root)}`);
    if (node.groups.length > 0) return report.refuse(node.place, `the groups of ${mention(root)} belong in ${file}`);
    const own = instantiate({ model, prefix: `${prefix}${alias}.`, files: [...files, file] }, depth + 1);
    const description = node.description ?? own.description;
    return { ...own, place: node.place, abstract: node.abstract || own.abstract, description };
  }

  const model = parse(main.file, main);
  if (model === undefined) return;
  const root = instantiate({ model, prefix: "", files: [main.file] }, 1);
  for (const each of [...models.values()].flatMap((model) => model?.imports ?? [])) {
    const message = `the tree does not name the root of ${mention(each.alias)}, so the import adds nothing`;
    if (!used.has(each)) report.warn(each.place, "unused imports", message);
  }
  const feature = writeTree(root, builder);
  for (const { model, prefix } of instances)
    for (const constraint of model.constraints) {
      const formula = constraint.formula((name, place) => feature(prefix + name, place));
      builder.add(
        formula,
        constraint,
        prefix === "" ? constraint.text : `in ${prefix.slice(0, -1)}: ${constraint.text}`,
      );
    }
}
