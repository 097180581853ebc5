// Text and numbers into one buffer. A year's table has millions of each, and strings for them all would take seconds.

import { tidy } from "../basics/numbers.js";

const [MINUS, POINT, ZERO] = [45, 46, 48];
const DIGITS = 12;
const TENS = Array.from({ length: DIGITS + 7 }, (_, power) => Number(`1e${power}`));
const LONGEST_NUMBER = 32;

export class ByteWriter {
  private bytes: Buffer;
  private used = 0;

  /** Room that is never written takes no memory, whereas a copy into more room does. */
  constructor(likelyBytes: number) {
    this.bytes = Buffer.allocUnsafeSlow(Math.min(2 ** 30, likelyBytes));
  }

  get written(): Buffer {
    return this.bytes.subarray(0, this.used);
  }

  text(text: string): void {
    this.reserve(3 * text.length);
    this.used += this.bytes.write(text, this.used);
  }

  /** Those from one place up to another. */
  copy(source: Uint8Array, from = 0, to = source.length): void {
    this.reserve(to - from);
    const { bytes } = this;
    let { used } = this;
    for (let at = from; at < to; at++) bytes[used++] = source[at];
    this.used = used;
  }

  /** As `String(tidy(value))` would write it. */
  number(value: number): void {
    const size = Math.abs(value);
    let decimals = 0;
    while (decimals < TENS.length - 2 && size * TENS[decimals] < TENS[DIGITS - 1]) decimals++;
    const scaled = size * TENS[decimals];
    const whole = Math.round(scaled);
    const isPlain = whole > TENS[DIGITS - 1] && whole < TENS[DIGITS] && Math.abs(scaled - whole) < 0.499;
    if (Number.isInteger(value) && size < 1e9) this.digits(value < 0, size, 0);
    else if (isPlain) this.digits(value < 0, whole, decimals);
    else this.text(String(tidy(value)));
  }

  private digits(isNegative: boolean, whole: number, decimals: number): void {
    this.reserve(LONGEST_NUMBER);
    const { bytes } = this;
    if (isNegative) bytes[this.used++] = MINUS;
    let count = decimals + 1;
    while (whole >= TENS[count]) count++;
    let end = this.used + count + Number(decimals > 0);
    // In two halves, each of which is a small integer.
    const high = (whole / 1e6) | 0;
    let low = (whole - high * 1e6) | 0;
    for (let place = 0, at = end; place < count; place++) {
      if (place === 6) low = high;
      if (place === decimals && place > 0) bytes[--at] = POINT;
      bytes[--at] = ZERO + (low % 10);
      low = (low / 10) | 0;
    }
    if (decimals > 0) {
      while (bytes[end - 1] === ZERO) end--;
      if (bytes[end - 1] === POINT) end--;
    }
    this.used = end;
  }

  private reserve(length: number): void {
    if (this.used + length > this.bytes.length) this.bytes = Buffer.concat([this.written], 2 * this.used + length);
  }
}
