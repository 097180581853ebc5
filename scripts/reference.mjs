// Writes the key reference from the schemas.
const code = (text) => `\`${text}\``;

function kindOf(schema) {
  if (schema.$ref) return "[quantity](#quantity)";
  if (schema.const !== undefined) return code(schema.const);
  if (schema.enum) return schema.enum.map(code).join(", ");
  if (schema.anyOf) return [...new Set(schema.anyOf.map(kindOf))].join("; or ");
  if (schema.pattern) return schema.title.replace(/,? such as.*/, "");
  if (schema.type === "array") return `list of ${kindOf(schema.items).replace(/^(number|whole number|name)$/, "$1s")}`;
  if (schema.type === "object") return schema.properties ? "keys" : "entries by name";
  return (
    { integer: "whole number", string: "text", boolean: "true or false" }[schema.type] ?? schema.type ?? "anything"
  );
}

/** The mappings with fixed keys inside a schema, each with what it adds to the path. */
function mappingsIn(schema) {
  if (schema.properties) return [["", schema]];
  const inside = (step, inner) => mappingsIn(inner).map(([path, mapping]) => [step + path, mapping]);
  if (schema.items) return inside("[]", schema.items);
  if (typeof schema.additionalProperties === "object") return inside(".<name>", schema.additionalProperties);
  return (schema.anyOf ?? []).flatMap(mappingsIn);
}

/** A mapping that has been listed before is only pointed to. */
function rowsOf({ properties, required = [] }, prefix, seen, section) {
  return Object.entries(properties).flatMap(([key, schema]) => {
    const path = prefix + key;
    const mappings = mappingsIn(schema);
    const identity = JSON.stringify(mappings.map(([, mapping]) => mapping.properties));
    const earlier = mappings.length > 0 && seen.get(identity);
    if (!earlier) seen.set(identity, `${section}.${path}`);
    const sameAsParent = path.startsWith("models") && mappings.length > 0;
    const about = [
      required.includes(key) && "Required.",
      schema.description,
      earlier && `Keys as in ${code(earlier)}.`,
    ];
    const row = `| ${code(path)} | ${kindOf(schema)} | ${about.filter(Boolean).join(" ")} |`;
    return [
      row,
      ...(earlier || sameAsParent
        ? []
        : mappings.flatMap(([step, mapping]) => rowsOf(mapping, `${path}${step}.`, seen, section))),
    ];
  });
}

const table = (rows) => ["| Key | Takes | Meaning |", "| --- | --- | --- |", ...rows].join("\n");
const only = (schema, keep) => ({
  ...schema,
  properties: Object.fromEntries(Object.entries(schema.properties).filter(keep)),
});

export function referenceOf(scenario, pipeline) {
  const seen = new Map();
  const { outline, ...stages } = pipeline.definitions;
  const { quantity } = scenario.definitions;
  const sections = Object.entries(scenario.properties).flatMap(([name, schema]) =>
    mappingsIn(schema).flatMap(([step, mapping]) => [
      `### ${code(name + step)}`,
      schema.description,
      table(rowsOf(mapping, "", seen, name + step)),
    ]),
  );
  const [[, anyStage]] = mappingsIn(outline.properties.stages);
  const stageSections = Object.entries(stages).flatMap(([name, schema]) => {
    const rows = rowsOf(
      only(schema, ([key]) => !(key in anyStage.properties)),
      "",
      seen,
      name,
    );
    return [`### ${code(`do: ${name}`)}`, schema.description, ...(rows.length > 0 ? [table(rows)] : [])];
  });
  const parts = [
    "# Key reference",
    "Every key of both formats. `npm run build` generates this page from the schemas. [Scenarios](scenario.md) and [Pipelines](pipeline.md) show the keys in use.",
    "## Scenario",
    table(
      rowsOf(
        only(scenario, ([, schema]) => mappingsIn(schema).length === 0),
        "",
        seen,
        "",
      ),
    ),
    "### Quantity",
    quantity.description,
    table(rowsOf(mappingsIn(quantity)[0][1], "", seen, "quantity")),
    ...sections,
    "## Pipeline",
    table(rowsOf(outline, "", seen, "")),
    ...stageSections,
  ];
  return `${parts.join("\n\n")}\n`;
}
