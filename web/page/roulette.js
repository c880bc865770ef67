/**
 * Spins a wheel, and gives the events as packed bits.
 * @param {number} spins
 * @param {number} chance That of a true.
 */
export function play(spins, chance) {
  const bits = new Uint8Array(Math.ceil(spins / 8));
  for (let spin = 0; spin < spins; spin++) {
    bits[spin >>> 3] |= Number(Math.random() < chance) << (spin & 7);
  }
  return { bits, length: spins };
}
