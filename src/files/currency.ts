// Which currency a code or a symbol in a cell can stand for.

import { remember } from "../basics/memo.js";

const symbols = new Map<string, string[]>();

const isCode = (text: string) => Intl.supportedValuesOf("currency").includes(text.toUpperCase());
const plain = (symbol: string) => symbol.normalize("NFKC").replace(/[.\s]/g, "").toUpperCase();

/** Those that the locales below do not give. */
const OTHER_SYMBOLS: Partial<Record<string, readonly string[]>> = {
  EUR: ["Euro", "Euros"],
  CHF: ["Fr", "SFr"],
  AUD: ["AU$"],
  CAD: ["C$"],
  SGD: ["S$"],
  INR: ["Rs"],
  TRY: ["TL"],
};

/** As it is written at home and abroad. A code begins with that of its country. */
function symbolsOf(code: string): string[] {
  const home = new Intl.Locale(`und-${code.slice(0, 2)}`).maximize().baseName;
  const shown = ["en", "en-GB", home].flatMap((locale) =>
    (["symbol", "narrowSymbol"] as const).flatMap((currencyDisplay) =>
      new Intl.NumberFormat(locale, { style: "currency", currency: code, currencyDisplay })
        .formatToParts(1)
        .flatMap(({ type, value }) => (type === "currency" ? value : [])),
    ),
  );
  return [code, ...shown, ...(OTHER_SYMBOLS[code] ?? [])].map(plain);
}

/** Whether a mark can mean this currency, which is itself a code or a symbol: `$` can mean USD, but `A$` cannot. */
export function canMean(mark: string, currency: string): boolean {
  const [a, b] = [plain(mark), plain(currency)];
  const isSymbolOf = (code: string, symbol: string) =>
    isCode(code) && remember(symbols, code, () => symbolsOf(code)).includes(symbol);
  return a === b || isSymbolOf(b, a) || isSymbolOf(a, b);
}

/** Whether a mark is plainly a whole unit of some currency. Cents are not, nor are thousands, as in `k€`. */
export const isCurrency = (mark: string): boolean =>
  /^(?!¢)(\p{Sc}|(US|CA|AU|NZ|HK|MX|NT|[ACRS])\$|kr\.?|zł|Kč)$/u.test(mark) ||
  (/^[A-Z]{3}$/.test(mark) && isCode(mark));
