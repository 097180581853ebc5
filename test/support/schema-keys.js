/** Every form that a schema accepts, as "path kind", and every key that it demands, as "path required". */
export function keysOf(schema, name) {
  const { outline: _outline, ...definitions } = schema.definitions;
  const all = [...formsOf(schema, name), ...Object.entries(definitions).flatMap(([own, part]) => formsOf(part, own))];
  return [...new Set(all)];
}

function formsOf(schema, path) {
  if (schema.$ref) return [`${path} quantity`];
  if (schema.anyOf) return schema.anyOf.flatMap((form) => formsOf(form, path));
  if (schema.const !== undefined || schema.enum)
    return (schema.enum ?? [schema.const]).map((word) => `${path} =${word}`);
  if (schema.items) return formsOf(schema.items, `${path}[]`);
  if (schema.properties)
    return [
      ...(schema.required ?? []).map((key) => `${path}.${key} required`),
      ...Object.entries(schema.properties).flatMap(([key, part]) => formsOf(part, `${path}.${key}`)),
    ];
  return schema.type === "object"
    ? formsOf(schema.additionalProperties, `${path}.*`)
    : [`${path} ${schema.type ?? "any"}`];
}
