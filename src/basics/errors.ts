import { isAbsolute, relative } from "node:path";

/** Where in a user's file something stands. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  readonly length?: number;
  /** The text of that line. */
  readonly text?: string;
}

/** A failure that the user can act on. It is shown without a stack trace. */
export class CogentError extends Error {
  constructor(
    message: string,
    readonly exitCode = 1,
  ) {
    super(message);
    this.name = new.target.name;
  }
}

export class InputError extends CogentError {
  constructor(
    readonly place: Place | undefined,
    readonly problem: string,
  ) {
    super(place ? `${describePlace(place)}  ${problem}${codeFrame(place)}` : problem, 2);
  }
}

export class NoSolutionError extends CogentError {
  constructor(message: string) {
    super(message, 3);
  }
}

/** Only a fault of Cogent's own is shown with its stack. */
export const describeError = (error: unknown): string =>
  error instanceof CogentError ? error.message : String((error as Error).stack ?? error);

/** The shorter way to name a file: from the current folder, or in full. */
export function shortPath(file: string): string {
  if (!isAbsolute(file)) return file;
  const near = relative(process.cwd(), file) || ".";
  return near.length < file.length ? near : file;
}

function describePlace({ file, line, column }: Place): string {
  return [shortPath(file), line, column].filter((part) => part !== undefined).join(":");
}

const FRAME_WIDTH = 110;

function codeFrame({ line, column, length = 1, text }: Place): string {
  if (line === undefined || text === undefined) return "";
  const skipped = Math.max(0, (column ?? 1) - FRAME_WIDTH + 30);
  const shown = text.slice(skipped, skipped + FRAME_WIDTH).replace(/\p{Cc}/gu, " ");
  const frame = `\n  ${line} | ${shown}`;
  if (column === undefined) return frame;
  const before = column - 1 - skipped;
  const marks = "^".repeat(Math.max(1, Math.min(length, shown.length - before)));
  return `${frame}\n  ${" ".repeat(String(line).length)} | ${" ".repeat(before)}${marks}`;
}
