/**
 * The maps that come with Kinegen, in the words that users write their own in. xi and eta run from 0 to 1. The plain
 * numbers at the top of each are there to be replaced.
 */
type Shape = Readonly<Record<string, number | string>>;

/** From 0 to 1, finest at the ends that are far from `centre`: Busuioc and Ambrus 2019, Eqs. 3.8 to 3.10. */
const STRETCHING = {
  reach: "max(centre, 1 - centre) / strength",
  share: "strength > 0 ? centre + reach tanh(xi atanh((1 - centre) / reach) - (1 - xi) atanh(centre / reach)) : xi",
};

/** From 0 to 1, with cells that grow by the factor exp(growth) on the way. */
const OUTWARD = { outward: "growth == 0 ? eta : (exp(growth eta) - 1) / (exp(growth) - 1)" };

export const SHAPES: Readonly<Record<string, Shape>> = {
  stretched: { from: 0, to: 1, strength: 0.95, centre: 0.5, ...STRETCHING, x: "from + (to - from) share" },
  // Even within `width` of x = 0, and ever coarser beyond.
  focused: { from: -1, to: 1, width: 0.1, x: "width sinh((1 - xi) asinh(from / width) + xi asinh(to / width))" },
  polar: {
    inner: 1,
    outer: 2,
    strength: 0,
    centre: 0.5,
    ...STRETCHING,
    r: "inner + (outer - inner) share",
    x: "r cos(2 pi eta)",
    y: "r sin(2 pi eta)",
  },
  // Half of the expanding channel of Busuioc and Ambrus 2019, Eq. 6.24: xi runs from its middle to its wall, and eta along it.
  channel: {
    half: 1,
    reynolds: 100,
    from: -10,
    to: 40,
    strength: 0.95,
    centre: 0,
    ...STRETCHING,
    widening: "(tanh(2) - tanh(2 - 30 y / (reynolds half))) / 2",
    x: "half share (1 + widening)",
    y: "from + (to - from) eta",
  },
  wedge: {
    degrees: 30,
    corner: 1,
    length: 3,
    height: 2,
    x: "length xi",
    y: "height eta + max(0, x - corner) tan(degrees pi / 180)",
  },
  // xi runs clockwise from the nose, so up to 1/2 it covers the upper half.
  cylinder: {
    radius: 0.5,
    outer: 7,
    growth: "log(outer / radius)",
    ...OUTWARD,
    r: "radius + (outer - radius) outward",
    x: "-r cos(2 pi xi)",
    y: "r sin(2 pi xi)",
  },
  // A C-grid: xi runs up the wake, round the nose at 1/2, and down the wake again. The root a + ib of the distance from
  // the nose's focus unfolds the section into a shallow bump, from which the grid rises straight.
  naca: {
    thickness: 0.12,
    degrees: 0,
    outer: 3,
    wake: 0.2,
    growth: 2,
    ...OUTWARD,
    along: "abs(2 xi - 1) / (1 - 2 wake)",
    last: "1 / (1 - 2 wake)",
    s: "along + (sqrt(1 + outer) - last) (max(0, along - 1) / (last - 1))^2",
    // The four-digit section, with the last coefficient that closes the trailing edge.
    half: "s < 1 ? 5 thickness (0.2969 s - 0.126 s^2 - 0.3516 s^4 + 0.2843 s^6 - 0.1036 s^8) : 0",
    focus: "(5 thickness * 0.2969)^2 / 4",
    root: "sqrt((hypot(s^2 - focus, half) + abs(s^2 - focus)) / 2)",
    a: "(xi < 1/2 ? -1 : 1) (s^2 > focus ? root : half / (2 root))",
    b: "(s^2 > focus ? half / (2 root) : root) + sqrt(outer) outward",
    chordwise: "focus + a^2 - b^2",
    x: "chordwise cos(degrees pi / 180) + 2 a b sin(degrees pi / 180)",
    y: "2 a b cos(degrees pi / 180) - chordwise sin(degrees pi / 180)",
  },
};
