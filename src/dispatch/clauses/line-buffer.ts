/** Text as UTF-8, in a buffer that grows. Short pieces are copied four bytes at a time, which beats a call into Node.js. */
import { Buffer } from "node:buffer";

/** Reading and writing by words may go this far past the end. */
const SLACK = 4;

export class LineBuffer {
  bytes: Buffer;
  view: DataView;
  length = 0;

  constructor(capacity: number) {
    this.bytes = Buffer.allocUnsafeSlow(capacity + SLACK);
    this.view = new DataView(this.bytes.buffer);
  }

  static of(text: string): LineBuffer {
    const buffer = new LineBuffer(Buffer.byteLength(text));
    buffer.length = buffer.bytes.write(text);
    return buffer;
  }

  write(text: string): void {
    this.#reserve(3 * text.length);
    this.length += this.bytes.write(text, this.length);
  }

  copy(source: LineBuffer, from: number, to: number): void {
    this.#reserve(to - from);
    const target = this.view;
    const other = source.view;
    for (let at = from, into = this.length; at < to; at += 4, into += 4)
      target.setInt32(into, other.getInt32(at, true), true);
    this.length += to - from;
  }

  /** What has been written, not copied. */
  written(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  #reserve(more: number): void {
    if (this.length + more + SLACK <= this.bytes.length) return;
    const larger = new LineBuffer(2 * this.length + more);
    larger.bytes.set(this.written());
    [this.bytes, this.view] = [larger.bytes, larger.view];
  }
}
