/** The bytes of a write, or undefined where the stream would refuse its arguments. */
export function bytesOf([chunk, encoding]: readonly unknown[]): Buffer | undefined {
  if (ArrayBuffer.isView(chunk)) {
    return Buffer.from(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  }
  if (typeof chunk !== "string") return undefined;
  if (typeof encoding !== "string") return Buffer.from(chunk);
  return Buffer.isEncoding(encoding) ? Buffer.from(chunk, encoding) : undefined;
}

/** How many of the bytes come before a UTF-8 character that is cut short. */
export function wholeLength(bytes: Buffer): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    // A character's first byte starts with as many ones as it has bytes; the others with one.
    const ones = Math.clz32(~(bytes[bytes.length - back]! << 24));
    if (ones !== 1) return ones > back && ones <= 4 ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}
