// A typed list of readings, parted into its numbers.

/** Spaces and commas part numbers, unless they can only be grouping digits or marking decimals. */
export function wordsOf(text: string, isNumber: (word: string) => boolean): string[] {
  const pieces = text
    .split(/,\s+|,$|[\t\r\n;]| {2,}/)
    .map((piece) => piece.trim())
    .filter(Boolean);
  // 1 000 and 1 234,5 are one number each; 100 200 is two.
  const isGrouped = (piece: string): boolean =>
    isNumber(piece) && (!piece.includes(" ") || / 0\d/.test(piece) || (pieces.length > 1 && /[.,]/.test(piece)));
  return pieces.flatMap((piece) => {
    if (isGrouped(piece) && (pieces.length > 1 || !/,.*,/.test(piece))) return [piece];
    // Groups that cannot be told from the spaces around them stay whole, so that the core refuses them.
    if (/\d 0\d\d/.test(piece)) return [piece];
    const words = piece.split(" ").flatMap((word) => (isNumber(word) ? [word] : word.split(/\s/)));
    return words
      .flatMap((word) =>
        /\..*,|,.*[,.]/.test(word) && !(words.length > 1 && isNumber(word)) ? word.split(",") : [word],
      )
      .filter(Boolean);
  });
}
