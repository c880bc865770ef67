// Files for a visitor who has none at hand.

/** @typedef {{ file: File, choice?: import("./reading.js").Choice }} Example */

const [WIDTH, HEIGHT, MAX_STEPS] = [960, 480, 48];

/** @returns {Promise<Example>} */
export async function flights() {
  const response = await fetch("flights.csv");
  if (!response.ok) throw new Error(`status ${response.status}`);
  // A flight with no delay was cancelled.
  const choice = /** @type {const} */ ({ way: "table", column: "dep_delay", condition: "=" });
  return { file: new File([await response.blob()], "flights.csv"), choice };
}

/**
 * A Julia set, as a PBM image.
 * @returns {Promise<Example>}
 */
export async function fractal() {
  const bits = new Uint8Array((WIDTH * HEIGHT) / 8);
  for (let pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
    let x = (3.5 * ((pixel % WIDTH) - WIDTH / 2)) / WIDTH;
    let y = (3.5 * (Math.floor(pixel / WIDTH) - HEIGHT / 2)) / WIDTH;
    for (let step = 0; step < MAX_STEPS && x * x + y * y < 4; step++) {
      const next = x * x - y * y - 0.8;
      y = 2 * x * y + 0.156;
      x = next;
    }
    bits[pixel >> 3] |= Number(x * x + y * y < 4) << (7 - (pixel & 7));
  }
  return { file: new File([`P4 ${WIDTH} ${HEIGHT}\n`, bits], "fractal.pbm") };
}
