// Writes the key reference from the schemas.
const INTRODUCTION = `Look up any key of a scenario or a pipeline here. For a term of the field, see the [glossary](glossary.md).
\`npm run build\` generates these pages from the schemas.

A dot in a key's name is one level of nesting, \`<name>\` is a name of your choice, and \`[]\` an entry of a list. So
\`buy.fee.per_day\`, in the section \`markets\`, is written like this:

\`\`\`yaml
format: 1
time: { start: 2025-01-01, step: 1h, span: 1d }
carriers: { electricity: {} }
demands: { site: { carrier: electricity, load: 10 } }
markets:
  grid: { carrier: electricity, buy: { price: 0.2, fee: { per_day: 3 } } }
\`\`\`

<!-- result: best/metrics -->
| metric | value | by hand |
| --- | ---: | --- |
| cost | 51 | 10 × 24 × 0.2 + 3 |

[Scenarios](scenario.md) says how to run it, and with [Pipelines](pipeline.md) shows the keys in use.`;
const code = (text) => `\`${text}\``;

function kindOf(schema) {
  if (schema.$ref)
    return schema.$ref.endsWith("growing") ? "{value, yearly_change}" : "[quantity](scenario.md#quantity)";
  if (schema.const !== undefined) return code(schema.const);
  if (schema.enum) return schema.enum.map(code).join(", ");
  if (schema.anyOf) return [...new Set(schema.anyOf.map(kindOf))].join("; or ");
  if (schema.pattern) return schema.title.replace(/,? such as.*/, "");
  if (schema.type === "array") return `list of ${kindOf(schema.items).replace(/^(number|integer|name)$/, "$1s")}`;
  if (schema.type === "object") return schema.properties ? "keys" : "entries by name";
  return { integer: "integer", string: "text", boolean: "true or false" }[schema.type] ?? schema.type ?? "anything";
}

/** The mappings with fixed keys inside a schema, each with what it adds to the path. */
function mappingsIn(schema) {
  if (schema.properties) return [["", schema]];
  const inside = (part, inner) => mappingsIn(inner).map(([path, mapping]) => [part + path, mapping]);
  if (schema.items) return inside("[]", schema.items);
  if (typeof schema.additionalProperties === "object") return inside(".<name>", schema.additionalProperties);
  return (schema.anyOf ?? []).flatMap(mappingsIn);
}

const rowOf = (path, kind, ...about) => `| ${code(path)} | ${kind} | ${about.filter(Boolean).join(" ")} |`;
const isEquipment = ({ properties }) => "capex" in properties && "size" in properties;

/** A row for every key, however deep. Equipment inside another entry, such as a market's connection, is only pointed to. */
function rowsOf({ properties, required = [] }, prefix = "", isOneOfSeveral = false) {
  const need = isOneOfSeveral ? `Required in the form with ${required.map(code).join(" and ")}.` : "Required.";
  return Object.entries(properties).flatMap(([key, schema]) => {
    const mappings = mappingsIn(schema);
    const row = (more) => rowOf(prefix + key, kindOf(schema), required.includes(key) && need, schema.description, more);
    if (key === "models") return row();
    if (mappings.some(([, mapping]) => isEquipment(mapping)))
      return row("It takes the keys of [equipment](#equipment).");
    return [
      row(),
      ...mappings.flatMap(([inside, mapping]) => rowsOf(mapping, `${prefix}${key}${inside}.`, mappings.length > 1)),
    ];
  });
}

const table = (rows) =>
  rows.length > 0 ? ["| Key | Takes | Meaning |", "| --- | --- | --- |", ...rows].join("\n") : "";
const only = (schema, keep) => ({
  ...schema,
  properties: Object.fromEntries(Object.entries(schema.properties).filter(keep)),
});
const anchorOf = (heading) =>
  heading
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-")
    .toLowerCase();

const sectionOf = ([name, schema], rowsFor = rowsOf) =>
  mappingsIn(schema).map(([, mapping]) => ({ heading: code(name), about: schema.description, rows: rowsFor(mapping) }));

function scenarioSections(scenario, components) {
  const { quantity } = scenario.definitions;
  return [
    { heading: "The top level", rows: rowsOf(only(scenario, ([, schema]) => mappingsIn(schema).length === 0)) },
    { heading: "Quantity", about: quantity.description, rows: rowsOf(mappingsIn(quantity)[0][1]) },
    ...Object.entries(scenario.properties).flatMap((entry) => (components.includes(entry[0]) ? [] : sectionOf(entry))),
  ];
}

/** The keys that all equipment has stand once. A component's own table has only what it adds or means otherwise. */
function componentSections({ properties }, components) {
  const equipment = components.flatMap((name) => mappingsIn(properties[name])[0][1]).filter(isEquipment);
  const pathOf = (row) => row.split("|")[1];
  const paths = equipment.map((each) => rowsOf(each).map(pathOf));
  const shared = rowsOf(equipment[0]).filter((row) => paths.filter((own) => !own.includes(pathOf(row))).length <= 1);
  return [
    {
      heading: "Equipment",
      about: "What converters, renewables, stores, links and a market's connection share.",
      rows: shared,
    },
    ...components.flatMap((name) => {
      const [section] = sectionOf([name, properties[name]]);
      if (!isEquipment(mappingsIn(properties[name])[0][1])) return section;
      const about = `${section.about} Beside the keys of [equipment](#equipment), each takes these.`;
      return {
        ...section,
        about,
        rows: section.rows.filter((row) => !shared.includes(row)),
      };
    }),
  ];
}

function pipelineSections({ definitions: { outline, ...stages } }) {
  const [[, anyStage]] = mappingsIn(outline.properties.stages);
  const ownRows = (mapping) => rowsOf(only(mapping, ([key]) => !(key in anyStage.properties)));
  return [
    { heading: "The top level", rows: rowsOf(outline) },
    ...Object.entries(stages).flatMap(([name, schema]) => sectionOf([`do: ${name}`, schema], ownRows)),
  ];
}

/** The text of each page, by its path under docs/. */
export function referenceOf(scenario, components, pipeline) {
  const pages = [
    ["scenario", "Scenario keys", scenarioSections(scenario, components)],
    ["components", "Component keys", componentSections(scenario, components)],
    ["pipeline", "Pipeline keys", pipelineSections(pipeline)],
  ];
  const textOf = (parts) => `${parts.filter(Boolean).join("\n\n")}\n`;
  const index = pages.flatMap(([file, title, sections]) => [
    `## [${title}](reference/${file}.md)`,
    sections.map(({ heading }) => `[${heading}](reference/${file}.md#${anchorOf(heading)})`).join(" · "),
  ]);
  return Object.fromEntries([
    ["reference.md", textOf(["# Key reference", INTRODUCTION, ...index])],
    ...pages.map(([file, title, sections]) => [
      `reference/${file}.md`,
      textOf([
        `# ${title}`,
        "Part of the [key reference](../reference.md).",
        ...sections.flatMap(({ heading, about, rows }) => [`## ${heading}`, about, table(rows)]),
      ]),
    ]),
  ]);
}

/** The manual's list of tables, from the same dictionary as each data package. */
export function tablesOf({ DICTIONARY, SHARED_COLUMNS }) {
  const told = ([, description, unit]) => `${description}${/^(k?Wh?|h|min|share)$/.test(unit) ? ` (${unit})` : ""}`;
  const rows = Object.entries(DICTIONARY).map(([name, { of = "all that solve", about, columns, own = {} }]) => {
    const fields = columns
      .split(" ")
      .map((column) => (own[column] ? `\`${column}\`: ${told(own[column])}` : `\`${column}\``));
    return `| \`${name}\` | ${of} | ${about} | ${fields.join(" · ")} |`;
  });
  const shared = Object.entries(SHARED_COLUMNS).map(([name, meaning]) => `| \`${name}\` | ${told(meaning)} |`);
  return [
    "",
    "| Table | Stages | Holds | Columns |",
    "| --- | --- | --- | --- |",
    ...rows,
    "",
    "| Column | Means, unless a table says otherwise |",
    "| --- | --- |",
    ...shared,
    "",
    "",
  ].join("\n");
}
