// Users' text as pdfLaTeX takes it, with no package.

const GREEK = {
  αβγδεζηθικλμνξπρστυφχψω:
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon varphi chi psi omega",
  ΓΔΘΛΞΠΣΥΦΨΩ: "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega",
  "≤≥≠≈∼∞→←↑↓∆∑∂∙⋅µ′":
    "leq geq neq approx sim infty rightarrow leftarrow uparrow downarrow Delta Sigma partial cdot cdot mu prime",
};

const SYMBOLS: Partial<Record<string, string>> = {
  ...Object.fromEntries(
    Object.entries(GREEK).flatMap(([chars, names]) =>
      [...chars].map((char, at) => [char, `$\\${names.split(" ")[at]}$`]),
    ),
  ),
  ...Object.fromEntries([..."ΑΒΕΖΗΙΚΜΝΟΡΤΧο"].map((char, at) => [char, "ABEZHIKMNOPTXo"[at]])),
  ...Object.fromEntries([..."&%$#_{}"].map((char) => [char, `\\${char}`])),
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  "[": "{[}",
  "]": "{]}",
  "*": "{*}",
  "−": "$-$",
  "–": "--",
  "‑": "-",
  "℃": "°C",
  "†": "\\textsuperscript{\\dag}",
  "‡": "\\textsuperscript{\\ddag}",
};

const LOWERED = /[\u2080-\u209c\u1d62-\u1d65]+/gu;
/** Latin-1's own ¹, ² and ³ are left as they are where they stand alone. */
const RAISED = /[¹²³]*[\u2070-\u207f][\u2070-\u207f¹²³]*/gu;

export function latexText(text: string): string {
  const spelt = (some: string) => some.replace(/./gu, (char) => SYMBOLS[char] ?? char);
  return spelt(text.replace(/\s+/g, " ").normalize("NFC"))
    .replace(LOWERED, (run) => `\\textsubscript{${spelt(run.normalize("NFKC"))}}`)
    .replace(RAISED, (run) => `\\textsuperscript{${spelt(run.normalize("NFKC"))}}`);
}

/** Whether it holds a script, such as Cyrillic or Chinese, that takes LuaLaTeX or XeLaTeX and a font of the user's. */
export const isBeyondPdfLatex = (latex: string): boolean => /[^\n -\u017f—‘’“”„…€‰™]/u.test(latex);
