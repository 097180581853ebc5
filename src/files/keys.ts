/** The words in which the schemas are written. Only the build imports this at run time. */
import Type, { type TProperties, type TSchema } from "typebox";

const about = (description?: string) => (description ? { description } : {});

export const optional = Type.Optional;

/** A mapping in which an unknown key is an error. */
export const keys = <P extends TProperties>(properties: P, description?: string) =>
  Type.Object(properties, { additionalProperties: false, ...about(description) });

/** A mapping from the user's own names. */
export const named = <T extends TSchema>(entry: T, description: string, minProperties = 0) =>
  Type.Unsafe<Record<string, Type.Static<T>>>({
    type: "object",
    additionalProperties: entry,
    minProperties,
    description,
  });

export const list = <T extends TSchema>(item: T, description?: string, minItems = 1, maxItems?: number) =>
  Type.Array(item, { minItems, ...(maxItems ? { maxItems } : {}), ...about(description) });

export const either = <T extends TSchema[]>(forms: [...T], description: string, title?: string) =>
  Type.Union(forms, { description, ...(title ? { title } : {}) });

export const oneOf = <const T extends string>(words: readonly T[], description?: string) =>
  Type.Unsafe<T>({ type: "string", enum: words, ...about(description) });

export const text = (description?: string) => Type.String(about(description));
export const names = (description: string, minItems = 1) =>
  Type.Array(text(), { minItems, uniqueItems: true, description });
export const flag = (description: string) => Type.Boolean({ description });
export const number = (description?: string) => Type.Number(about(description));
export const within = (minimum: number, maximum: number, description?: string) =>
  Type.Number({ minimum, maximum, ...about(description) });
export const share = (description?: string) => within(0, 1, description);
export const efficiency = (description: string) => Type.Number({ exclusiveMinimum: 0, maximum: 1, description });
export const positive = (description?: string) => Type.Number({ exclusiveMinimum: 0, ...about(description) });
export const notNegative = (description?: string) => Type.Number({ minimum: 0, ...about(description) });
export const whole = (minimum: number, description?: string, maximum = 1_000_000_000) =>
  Type.Integer({ minimum, maximum, ...about(description) });
export const anything = () => Type.Unknown();
export const word = <const T extends string>(value: T) => Type.Literal(value);

export const patterned = (pattern: string, title: string, description: string) =>
  Type.String({ pattern, title, description });

export const duration = (description: string) =>
  patterned(
    "^(?=.*[1-9])\\d+(\\.\\d+)? ?(s|min|h|d)$",
    "a duration with its unit, such as 15min, 3h or 2d",
    description,
  );

export const formatVersion = () =>
  Type.Literal(1, { title: "1, the only format that this version of Cogent reads", description: "Write format: 1." });
