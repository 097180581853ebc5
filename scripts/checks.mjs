// Compiles a schema with Ajv into a module that only says whether a value fits.
import { Ajv } from "ajv";
import standalone from "ajv/dist/standalone/index.js";

/** Each distinct mapping becomes a function of its own, so the module is small and Node compiles only those in use. */
function factored(schema) {
  const names = new Map();
  const copy = JSON.parse(JSON.stringify(schema), (key, value) => {
    if (key === "description" && typeof value === "string") return undefined;
    if (key === "" || value?.type !== "object") return value;
    const text = JSON.stringify(value);
    if (!names.has(text)) names.set(text, `part${names.size}`);
    return { $ref: `#/definitions/${names.get(text)}` };
  });
  const parts = Object.fromEntries([...names].map(([text, name]) => [name, JSON.parse(text)]));
  return { ...copy, definitions: { ...copy.definitions, ...parts } };
}

export function checkFor(schema) {
  const ajv = new Ajv({
    strict: false,
    strictNumbers: true,
    messages: false,
    inlineRefs: false,
    code: { source: true },
  });
  return standalone(ajv, ajv.compile(factored(schema)));
}
