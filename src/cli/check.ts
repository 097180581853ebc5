import { check } from "../api.js";
import { counted } from "../basics/numbers.js";

export async function checkCommand(file: string, options: { set?: string[] }): Promise<void> {
  const { kind, variants, warnings } = await check(file, options);
  for (const warning of warnings) console.error(`Warning: ${warning}`);
  console.log(
    `${file} is a valid ${kind}${variants.length > 1 ? `, in all ${counted(variants.length, "variant")}` : ""}.`,
  );
}
