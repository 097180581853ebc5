// Keeps passwords out of all that the command prints.

import { unescape as unescapeQuery } from "node:querystring";

/** Text without any password that stands on the command line, whichever option it was meant for. */
export function withoutPasswords(text: string, words: readonly string[] = process.argv): string {
  const credentials = words.flatMap(
    (word) => /(?:\/\/|^|=)([^/=]*:.+)@/.exec(word)?.[1] ?? /\/\/(.+)@/.exec(word)?.[1] ?? [],
  );
  const passwords = credentials.map((own) => own.replace(/^rediss?:\/*/, "").replace(/^[^:]*:/, ""));
  const hidden = passwords
    .flatMap((password) => [password, unescapeQuery(password), password.replace(/\/+/g, "/")])
    .reduce((rest, password) => rest.replaceAll(`${password}@`, "***@"), text);
  return hidden.replace(/(unknown option '-[^'=]*)=.*'/, "$1'");
}
